package coupledml.experiment;

import coupledml.BadInputException;
import coupledml.cluster.HadoopFolder;
import coupledml.engine.data.Example;
import coupledml.math.Blas;
import coupledml.math.Hashes;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** PneumoniaMNIST on the driver, and the splits of the paper's Appendix B.3. */
final class PneumoniaData {
  static final int LABELED = 100;

  private static final int IMAGES = 5856;
  private static final int PIXELS = 28 * 28;
  private static final int UNLABELED = 2000;
  private static final int TEST = 1500;
  private static final int PROJECTIONS = 17;

  private final byte[] pixels;
  private final byte[] labels;

  PneumoniaData(Experiment.Setting setting) throws IOException {
    String file = setting.dataFile("pneumoniamnist.npz", "https://medmnist.com");
    Map<String, byte[]> arrays = new HashMap<>();
    try (ZipInputStream zip =
        new ZipInputStream(
            new ByteArrayInputStream(
                HadoopFolder.of(setting.spark(), setting.data()).read("pneumoniamnist.npz")))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        arrays.put(entry.getName(), zip.readNBytes(2 * IMAGES * PIXELS));
      }
    }
    this.pixels = joined(arrays, "images");
    this.labels = joined(arrays, "labels");
    if (pixels.length != IMAGES * PIXELS || labels.length != IMAGES) {
      throw new BadInputException(
          file
              + " is not the public file, which has "
              + IMAGES
              + " images of 28 by 28 bytes. Download it again.");
    }
  }

  /**
   * An .npy file of version 1 is ten bytes, the last two the length of a text header, then the
   * data.
   */
  private static byte[] joined(Map<String, byte[]> arrays, String kind) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    for (String part : List.of("train", "val", "test")) {
      byte[] npy = arrays.getOrDefault(part + "_" + kind + ".npy", new byte[10]);
      int start = Math.min(npy.length, 10 + (npy[8] & 0xFF) + 256 * (npy[9] & 0xFF));
      all.write(npy, start, npy.length - start);
    }
    return all.toByteArray();
  }

  /**
   * The images of a split: labeled, unlabeled, then test. Each class is ordered by a hash that the
   * CNN script repeats, and each part takes its share of both.
   */
  int[] order(long seed) {
    List<Iterator<Integer>> byClass =
        IntStream.range(0, 2)
            .mapToObj(
                label ->
                    IntStream.range(0, IMAGES)
                        .filter(i -> labels[i] == label)
                        .boxed()
                        .sorted(Comparator.comparingLong(i -> Hashes.of(seed, i)))
                        .iterator())
            .toList();
    double rate = IntStream.range(0, IMAGES).map(i -> labels[i]).average().orElseThrow();
    IntStream.Builder order = IntStream.builder();
    for (int size : new int[] {LABELED, UNLABELED, TEST}) {
      for (int k = 0; k < size; k++) {
        order.add(byClass.get(k < Math.round(rate * size) ? 1 : 0).next());
      }
    }
    return order.build().toArray();
  }

  /** X is the pixels; W is the label with noise, and 17 random projections of X. */
  TrainTestSplit split(long seed) {
    Random random = new Random(seed);
    double[][] directions =
        Stream.generate(() -> LatentModel.normal(random, PIXELS))
            .limit(PROJECTIONS)
            .toArray(double[][]::new);
    List<Example> rows = new ArrayList<>();
    for (int image : order(seed)) {
      double[] x =
          IntStream.range(image * PIXELS, (image + 1) * PIXELS)
              .mapToDouble(at -> (pixels[at] & 0xFF) / 255.0)
              .toArray();
      double[] w =
          DoubleStream.concat(
                  DoubleStream.of(labels[image] + 0.3 * random.nextGaussian()),
                  Arrays.stream(directions).mapToDouble(direction -> 0.1 * Blas.dot(direction, x)))
              .toArray();
      boolean hidden = rows.size() >= LABELED && rows.size() < LABELED + UNLABELED;
      rows.add(Example.of(x, w, hidden ? Double.NaN : labels[image]));
    }
    return new TrainTestSplit(
        rows.subList(0, LABELED + UNLABELED), rows.subList(LABELED + UNLABELED, rows.size()), seed);
  }
}
