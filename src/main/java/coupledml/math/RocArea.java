package coupledml.math;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The area under the ROC curve of scores in memory. */
public final class RocArea {
  private RocArea() {}

  /**
   * Returns the share of (positive, negative) pairs in which the positive row scores higher. A tie
   * counts as half.
   */
  public static double of(double[] scores, double[] labels) {
    double[] placements =
        placements(
            scores,
            i -> labels[i] == 1,
            DoubleStream.generate(() -> 1).limit(scores.length).toArray());
    return IntStream.range(0, scores.length)
        .filter(i -> labels[i] == 1)
        .mapToDouble(i -> placements[i])
        .average()
        .orElse(Double.NaN);
  }

  /**
   * Returns DeLong's placement value for each row: the weighted share of the opposite class against
   * which the row is ranked correctly.
   */
  public static double[] placements(double[] scores, IntPredicate positive, double[] weights) {
    int[] order =
        IntStream.range(0, scores.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> scores[i]))
            .mapToInt(Integer::intValue)
            .toArray();
    double[] totals = new double[2];
    Arrays.stream(order).forEach(i -> totals[positive.test(i) ? 1 : 0] += weights[i]);
    double[] placements = new double[scores.length];
    double[] below = new double[2];
    for (int from = 0, to = 0; from < order.length; from = to) {
      double[] tied = new double[2];
      for (;
          to < order.length && Double.compare(scores[order[to]], scores[order[from]]) == 0;
          to++) {
        tied[positive.test(order[to]) ? 1 : 0] += weights[order[to]];
      }
      for (int k = from; k < to; k++) {
        placements[order[k]] =
            positive.test(order[k])
                ? (below[0] + tied[0] / 2) / totals[0]
                : 1 - (below[1] + tied[1] / 2) / totals[1];
      }
      Blas.addScaled(below, 1, tied, 0, 2);
    }
    return placements;
  }
}
