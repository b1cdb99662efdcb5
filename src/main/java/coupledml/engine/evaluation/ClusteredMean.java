package coupledml.engine.evaluation;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToLongFunction;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * A weighted mean and its variance. Rows of one cluster, such as a group, are not independent, so
 * the variance is taken over whole clusters.
 *
 * @param effectiveGroups the effective sample size: the number of equally weighted clusters that
 *     would give the same precision
 */
public record ClusteredMean(double mean, double variance, int clusters, double effectiveGroups) {

  public static ClusteredMean of(double[] values, double[] weights, IntToLongFunction cluster) {
    double total = Arrays.stream(weights).sum();
    Map<Long, double[]> byGroup = new TreeMap<>();
    for (int i = 0; i < values.length; i++) {
      if (weights[i] > 0) {
        double[] own = byGroup.computeIfAbsent(cluster.applyAsLong(i), unused -> new double[2]);
        own[0] += weights[i] / total;
        own[1] += weights[i] / total * values[i];
      }
    }
    Sums sums = new Sums();
    byGroup.values().forEach(own -> sums.addUnit(own[0], own[1]));
    return sums.result();
  }

  ClusteredMean withVarianceOfAtLeast(double least) {
    return new ClusteredMean(mean, Math.max(variance, least), clusters, effectiveGroups);
  }

  /** Student's quantile for a 95% interval. */
  double quantile() {
    return quantile(clusters);
  }

  public static double quantile(int clusters) {
    return new TDistribution(null, Math.max(1, clusters - 1)).inverseCumulativeProbability(0.975);
  }

  /**
   * Accumulates whole clusters in constant memory. The clusters' weights get squared, so the caller
   * should scale them to sum to 1 to avoid overflow.
   */
  static final class Sums implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The moments of the cluster means, each weighted by the square of its cluster's weight. */
    private final Moments unitMeans = new Moments();

    private long clusters;
    private double weight;
    private double sum;

    void addUnit(double unitWeight, double weightedSum) {
      if (unitWeight > 0) {
        clusters++;
        weight += unitWeight;
        sum += weightedSum;
        unitMeans.add(weightedSum / unitWeight, unitWeight * unitWeight);
      }
    }

    void merge(Sums other) {
      clusters += other.clusters;
      weight += other.weight;
      sum += other.sum;
      unitMeans.merge(other.unitMeans);
    }

    ClusteredMean result() {
      if (clusters == 0) {
        return new ClusteredMean(Double.NaN, 0, 0, Double.POSITIVE_INFINITY);
      }
      double mean = sum / weight;
      return new ClusteredMean(
          mean,
          unitMeans.squaresAround(mean) / (weight * weight) * clusters / Math.max(1, clusters - 1),
          (int) Math.min(Integer.MAX_VALUE, clusters),
          weight * weight / unitMeans.weight());
    }
  }
}
