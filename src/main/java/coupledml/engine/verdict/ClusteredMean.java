package coupledml.engine.verdict;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToLongFunction;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * A weighted mean and its variance. Rows of one unit, such as a group, are not independent, so the
 * variance is taken over whole units.
 *
 * @param effectiveUnits how many units of equal weight would tell as much
 */
public record ClusteredMean(double mean, double variance, int units, double effectiveUnits) {
  public static ClusteredMean of(double[] values, double[] weights, IntToLongFunction unit) {
    Map<Long, double[]> sums = new TreeMap<>();
    for (int i = 0; i < values.length; i++) {
      if (weights[i] > 0) {
        double[] own = sums.computeIfAbsent(unit.applyAsLong(i), unused -> new double[2]);
        own[0] += weights[i];
        own[1] += weights[i] * values[i];
      }
    }
    double weight = Arrays.stream(weights).sum();
    double mean = sums.values().stream().mapToDouble(own -> own[1]).sum() / weight;
    double squares =
        sums.values().stream()
            .mapToDouble(own -> Math.pow((own[1] - mean * own[0]) / weight, 2))
            .sum();
    int count = sums.size();
    return new ClusteredMean(
        mean,
        squares * count / Math.max(1, count - 1),
        count,
        1 / sums.values().stream().mapToDouble(own -> Math.pow(own[0] / weight, 2)).sum());
  }

  /** Student's quantile for a 95% interval. */
  double quantile() {
    return quantile(units);
  }

  static double quantile(int units) {
    return new TDistribution(null, Math.max(1, units - 1)).inverseCumulativeProbability(0.975);
  }
}
