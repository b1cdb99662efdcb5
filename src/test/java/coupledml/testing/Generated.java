package coupledml.testing;

import coupledml.engine.data.Example;
import coupledml.math.RowVector;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Seeded rows in which Y = Σ X_j/(j + 1) + strength·W₀ + noise·ε, all standard normal. */
public final class Generated {
  private Generated() {}

  public static List<Example> rows(
      long seed, int labeled, int unlabeled, int xSize, int wSize, double strength, double noise) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Example> rows = new ArrayList<>();
    for (int i = 0; i < labeled + unlabeled; i++) {
      double[] x = DoubleStream.generate(random::nextGaussian).limit(xSize).toArray();
      double[] w = DoubleStream.generate(random::nextGaussian).limit(wSize).toArray();
      double y =
          IntStream.range(0, xSize).mapToDouble(j -> x[j] / (j + 1)).sum()
              + strength * w[0]
              + noise * random.nextGaussian();
      rows.add(
          new Example(RowVector.dense(x), RowVector.dense(w), i < labeled ? y : Double.NaN, 1, 0));
    }
    return rows;
  }

  public static List<Example> rows(long seed) {
    return rows(seed, 30, 120, 4, 3, 1.5, 0.5);
  }

  public static Example withX(Example row, double... x) {
    return new Example(RowVector.dense(x), row.w(), row.label(), row.weight(), row.group());
  }

  public static Example withLabel(Example row, double label) {
    return new Example(row.x(), row.w(), label, row.weight(), row.group());
  }

  /** Cuts the labels into classes 0, 1, ... at even steps about zero. */
  public static List<Example> classes(List<Example> rows, int count) {
    return rows.stream()
        .map(
            row ->
                row.isLabeled()
                    ? withLabel(
                        row,
                        Math.max(0, Math.min(count - 1, Math.floor(row.label() + count / 2.0))))
                    : row)
        .toList();
  }
}
