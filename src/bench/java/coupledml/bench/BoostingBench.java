package coupledml.bench;

import coupledml.engine.data.Example;
import coupledml.engine.data.Layout;
import coupledml.engine.tree.Bins;
import coupledml.engine.tree.Booster;
import coupledml.math.RowVector;
import coupledml.model.predictor.Predictor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * Our boosting beside LightGBM's, on one thread each, from raw rows to trees: 100 of 31 leaves, on
 * 255 bins.
 */
final class BoostingBench {
  private static final int COLUMNS = 20;
  private static final int SAMPLED_FOR_BINS = 20_000;
  private static final Booster.Settings SETTINGS = Booster.Settings.DEFAULTS.withRidge(1);

  private BoostingBench() {}

  static void run(List<String> args) throws IOException, InterruptedException {
    // Finding the bins would otherwise use every core.
    System.setProperty("java.util.concurrent.ForkJoinPool.common.parallelism", "0");
    Path folder = Files.createTempDirectory("coupledml-boosting");
    try {
      double[][] test = Friedman.rows(50_000, COLUMNS, 1);
      for (int count : List.of(1_000_000, 5000)) {
        double[][] rows = Friedman.rows(count, COLUMNS, 1);
        double[][] x = Arrays.stream(rows).map(Friedman::columns).toArray(double[][]::new);
        Predictor[] model = new Predictor[1];
        double seconds = Harness.medians(() -> model[0] = fit(x, rows))[0];
        double[] peer = peer("equal", folder, rows, test);
        System.out.printf(
            "%,d rows x %d columns%n  %-34s %7.2f s%n",
            count, COLUMNS, String.format("LightGBM, test MSE %.4f", peer[1]), peer[0]);
        Harness.printRatio(
            String.format("coupledml, test MSE %.4f", Friedman.error(model[0], test)),
            seconds,
            peer[0],
            1.25);
      }
    } finally {
      Harness.delete(folder);
    }
  }

  /** LightGBM's seconds and test error. */
  static double[] peer(String mode, Path folder, double[][] rows, double[][] test)
      throws IOException, InterruptedException {
    return Arrays.stream(
            Harness.python(
                    "boosting_peer.py",
                    mode,
                    Harness.writeMatrix(folder.resolve("train.npy"), rows),
                    Harness.writeMatrix(folder.resolve("test.npy"), test))
                .strip()
                .split("\t"))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  private static Predictor fit(double[][] x, double[][] rows) {
    Bins bins =
        Bins.of(
            Arrays.stream(x)
                .limit(SAMPLED_FOR_BINS)
                .map(row -> new Example(RowVector.dense(row), null, 0, 1, 0))
                .toList(),
            Layout.numbered(COLUMNS, 0),
            255);
    return new Booster(
            bins,
            new Booster.Rows(
                bins.binned(x),
                Arrays.stream(rows).mapToDouble(row -> row[0]).toArray(),
                Arrays.stream(rows).mapToDouble(row -> row[1]).toArray()),
            false,
            SETTINGS)
        .fit();
  }
}
