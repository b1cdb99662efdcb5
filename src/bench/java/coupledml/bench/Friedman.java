package coupledml.bench;

import coupledml.math.RowVector;
import coupledml.model.predictor.Predictor;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Friedman's first function of uniform columns, with noise. */
final class Friedman {
  private Friedman() {}

  /** A row is its label, its weight and its columns. Every tenth row has the given weight. */
  static double[][] rows(int count, int columns, double tenthWeight) {
    SplittableRandom random = new SplittableRandom(count);
    return IntStream.range(0, count)
        .mapToObj(
            i -> {
              double[] row = random.doubles(columns + 2).toArray();
              row[0] = mean(row) + random.nextGaussian();
              row[1] = i % 10 == 0 ? tenthWeight : 1;
              return row;
            })
        .toArray(double[][]::new);
  }

  static double mean(double[] row) {
    return 10 * Math.sin(Math.PI * row[2] * row[3])
        + 20 * Math.pow(row[4] - 0.5, 2)
        + 10 * row[5]
        + 5 * row[6];
  }

  static double[] columns(double[] row) {
    return Arrays.copyOfRange(row, 2, row.length);
  }

  static double error(Predictor f, double[][] rows) {
    return Arrays.stream(rows)
        .mapToDouble(row -> Math.pow(f.predict(RowVector.dense(columns(row)))[0] - row[0], 2))
        .average()
        .orElseThrow();
  }
}
