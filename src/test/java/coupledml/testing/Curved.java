package coupledml.testing;

import coupledml.engine.data.Example;
import coupledml.math.RowVector;
import coupledml.spark.CoupledModel;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** Seeded rows in which Y is a curve in four columns of X, plus a part that only W sees. */
public final class Curved {
  private Curved() {}

  /** Every row has its label. */
  public static List<Example> rows(long seed, int count) {
    return Generated.rows(seed, count, 0, 4, 3, 0, 0).stream()
        .map(
            row -> {
              RowVector x = row.x();
              double[] noise = row.w().values();
              double curve = 2 * Math.sin(1.5 * x.get(0)) + x.get(1) * x.get(2) + x.get(1);
              return Example.of(
                  x.values(),
                  new double[] {noise[0] + 0.2 * noise[1]},
                  curve + noise[0] + 0.3 * noise[2]);
            })
        .toList();
  }

  /** The same, each row changed with the help of a seeded generator. */
  public static List<Example> rows(
      long seed, int count, BiFunction<Example, SplittableRandom, Example> change) {
    SplittableRandom random = new SplittableRandom(~seed);
    return rows(seed, count).stream().map(row -> change.apply(row, random)).toList();
  }

  /** Only the first rows keep their labels. */
  public static List<Example> labelFirst(int labeled, List<Example> rows) {
    return IntStream.range(0, rows.size())
        .mapToObj(i -> i < labeled ? rows.get(i) : Generated.withLabel(rows.get(i), Double.NaN))
        .toList();
  }

  /** The mean squared error, or the Brier score as the report has it. */
  public static double error(CoupledModel<?> model, List<Example> rows) {
    return rows.stream()
        .mapToDouble(
            row -> {
              double[] said = model.deployment().predict(row.x());
              return said.length == 1
                  ? Math.pow(said[0] - row.label(), 2)
                  : IntStream.range(said.length == 2 ? 1 : 0, said.length)
                      .mapToDouble(k -> Math.pow(said[k] - (k == row.label() ? 1 : 0), 2))
                      .sum();
            })
        .average()
        .orElseThrow();
  }
}
