package coupledml.engine.evaluation;

import coupledml.model.Summary;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/**
 * The mean of a label over labeled and unlabeled rows together, by prediction-powered inference
 * with cross-fitting (Zrnic and Candès, 2024). With g a teacher's prediction, which is held out on
 * the labeled rows, the unlabeled rows' mean is estimated as
 *
 * <pre>
 * b·mean(g over the unlabeled rows)  +  mean(y − b·g over the labeled rows)
 * </pre>
 *
 * <p>The second term removes the teacher's bias, so the estimate is valid for any g and any slope
 * b. A slope of 0 gives the estimate from the labels alone. The table's mean is the average of this
 * estimate and the labeled rows' known mean, weighted by the two kinds' shares of the table.
 *
 * @param unlabeledShare the unlabeled rows' share of the table's weight
 * @param isShare whether the label is 0 or 1, so that its mean lies between them
 */
public record PopulationMean(
    Labeled labeled, Unlabeled unlabeled, double unlabeledShare, boolean isShare) {
  /**
   * The minimum size of a sample of the unlabeled rows. A smaller one cannot estimate the variance
   * of the teacher's predictions.
   */
  private static final int MIN_SAMPLED_ROWS = 10;

  /**
   * The labeled rows. Those of weight 0 take no part.
   *
   * @param balanced importance weights that make the labeled rows representative of the unlabeled
   *     rows
   * @param groups gives each row's group. An interval counts groups in place of rows.
   * @param complete false if these are only a sample of the labeled rows
   */
  public record Labeled(
      double[] labels,
      double[] predictions,
      double[] weights,
      double[] balanced,
      IntToLongFunction groups,
      boolean complete) {
    public int count() {
      return (int) Arrays.stream(weights).filter(weight -> weight > 0).count();
    }

    ClusteredMean mean(IntToDoubleFunction value, double[] rowWeights) {
      return ClusteredMean.of(
          IntStream.range(0, labels.length).mapToDouble(value).toArray(), rowWeights, groups);
    }
  }

  /**
   * A random sample of the unlabeled rows.
   *
   * @param rows how many there are in the table
   */
  public record Unlabeled(double[] predictions, double[] weights, long rows) {
    ClusteredMean mean() {
      return ClusteredMean.of(predictions, weights, row -> row);
    }
  }

  /**
   * Returns the regression slope of the label on the prediction, limited to [0, {@code most}]. This
   * choice of b gives the narrowest interval.
   */
  public double slope(double most) {
    double meanLabel = labeled.mean(i -> labeled.labels[i], labeled.balanced).mean();
    double meanPrediction = labeled.mean(i -> labeled.predictions[i], labeled.balanced).mean();
    IntToDoubleFunction centred = i -> labeled.predictions[i] - meanPrediction;
    double variance =
        labeled.mean(i -> Math.pow(centred.applyAsDouble(i), 2), labeled.balanced).mean();
    double covariance =
        labeled
            .mean(i -> centred.applyAsDouble(i) * (labeled.labels[i] - meanLabel), labeled.balanced)
            .mean();
    return variance > 0 ? Math.max(0, Math.min(most, covariance / variance)) : 0;
  }

  /** The labels' own mean, as if they had been drawn at random. */
  public Summary.Estimate fromLabelsAlone() {
    return estimate(0, labeled.weights, 0);
  }

  /**
   * The estimate with the teacher's help.
   *
   * @param doubt extra uncertainty for labels that were not drawn at random. The teacher moves the
   *     estimate away from the labels' own mean, and {@code doubt} times that move is added as a
   *     further standard error. It is 0 for random labels.
   */
  public Summary.Estimate withTeacher(double slope, double doubt) {
    int sampled = unlabeled.mean().clusters();
    if (sampled == 0 || (sampled < MIN_SAMPLED_ROWS && sampled < unlabeled.rows)) {
      return estimate(0, labeled.balanced, doubt);
    }
    // The mean of sampled predictions has its own sampling error. Shrinking the slope keeps that
    // from making the estimate worse than the labels alone. Labels that were not drawn at random
    // need the full slope, because it removes their bias.
    double shrinkage = doubt > 0 ? 1 : 1 + unsampledShare() * labeled.count() / sampled;
    return estimate(slope / shrinkage, labeled.balanced, doubt);
  }

  private double unsampledShare() {
    return Math.max(0, 1 - unlabeled.mean().clusters() / (double) unlabeled.rows);
  }

  private Summary.Estimate estimate(double slope, double[] weights, double doubt) {
    IntToDoubleFunction residual = i -> labeled.labels[i] - slope * labeled.predictions[i];
    ClusteredMean known = labeled.mean(i -> labeled.labels[i], labeled.weights);
    ClusteredMean residuals = labeled.mean(residual, weights);
    ClusteredMean predicted = unlabeled.mean();
    double correction =
        residuals.mean() + (slope == 0 ? 0 : slope * predicted.mean()) - known.mean();
    double estimate = known.mean() + unlabeledShare * correction;

    // Even if the expected residual were known, the mean of the unlabeled rows' own residuals would
    // vary around it. The factor in parentheses adds that variance.

    double variance =
        residuals.variance() * (1 + labeled.count() / Math.max(1.0, (double) unlabeled.rows));
    if (slope > 0) {
      variance += slope * slope * predicted.variance() * unsampledShare();
    }

    double error = unlabeledShare * Math.sqrt(variance + Math.pow(doubt * correction, 2));
    if (!labeled.complete) {
      error += (1 - unlabeledShare) * Math.sqrt(known.variance());
    }
    double quantile = ClusteredMean.quantile((int) Math.round(residuals.effectiveGroups()));
    double skewed = error * tailExtension(residual, weights, residuals, quantile);
    double below = quantile * error + Math.max(0, -skewed);
    double above = quantile * error + Math.max(0, skewed);
    if (!isShare) {
      return new Summary.Estimate(estimate, estimate - below, estimate + above);
    }
    // By the rule of three, a sample of n labels can entirely miss a class that makes up 3/n of the
    // rows. So the interval for the unlabeled rows extends at least that far on each side.
    double least = unlabeledShare * 3 / residuals.effectiveGroups();
    double share = clamped(estimate);
    return new Summary.Estimate(
        share, clamped(share - Math.max(least, below)), clamped(share + Math.max(least, above)));
  }

  /**
   * Returns the number of standard errors by which to extend the interval on the side of the
   * residuals' long tail. This is the first term of the Edgeworth expansion of the t statistic. It
   * is doubled for a numeric label, because a sample that lacks the largest values also understates
   * the skewness.
   */
  private double tailExtension(
      IntToDoubleFunction residual, double[] weights, ClusteredMean residuals, double quantile) {
    IntToDoubleFunction centred = i -> residual.applyAsDouble(i) - residuals.mean();
    double variance = labeled.mean(i -> Math.pow(centred.applyAsDouble(i), 2), weights).mean();
    if (!(variance > 0)) {
      return 0;
    }
    double skewness =
        labeled
            .mean(i -> Math.pow(centred.applyAsDouble(i) / Math.sqrt(variance), 3), weights)
            .mean();
    return (isShare ? 1 : 2)
        * skewness
        * (2 * quantile * quantile + 1)
        / (6 * Math.sqrt(residuals.effectiveGroups()));
  }

  private static double clamped(double share) {
    return Math.max(0, Math.min(1, share));
  }
}
