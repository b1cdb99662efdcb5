package coupledml.engine.evaluation;

import coupledml.model.Summary.Estimate;

/**
 * The 95% interval of each kind of metric, from its value and the variance over groups.
 *
 * @param inflation the factor by which every variance is multiplied
 */
public record ConfidenceIntervals(double inflation) {

  /** Intervals for an independent test set, on which the model was not trained. */
  public static final ConfidenceIntervals NEW_ROWS = new ConfidenceIntervals(1);

  /**
   * Intervals for cross-validation. The folds share training rows, and their models differ from the
   * final model. In simulations, those two effects together about double the variance.
   */
  public static final ConfidenceIntervals SHARED_FOLDS = new ConfidenceIntervals(2);

  /** A relative standard error below this comes from rounding. */
  private static final double ROUNDING = 1e-12;

  /**
   * Returns the interval of a mean error. Errors have a long right tail, so it is a t interval on
   * the log scale.
   */
  Estimate error(double value, ClusteredMean errors) {
    double factor = value > 0 ? Math.exp(margin(errors) / value) : 1;
    return new Estimate(value, value / factor, value * factor);
  }

  /**
   * Returns the interval of a metric of the form 1 − error / reference error, such as R². {@code
   * influence} holds each row's influence on the logarithm of that ratio.
   */
  Estimate explained(double value, ClusteredMean influence) {
    double factor = Math.exp(margin(influence));
    return new Estimate(value, 1 - (1 - value) * factor, 1 - (1 - value) / factor);
  }

  Estimate difference(double value, ClusteredMean differences) {
    return new Estimate(value, value - margin(differences), value + margin(differences));
  }

  /**
   * Wilson's interval for the share of rows that pass a test.
   *
   * @param hits the mean of 1 for each row that passes and 0 for the others
   */
  public Estimate share(ClusteredMean hits, long passing, long rows) {
    // Where all rows agree, rounding can leave the mean just off 0 or 1, with a trace of variance.
    if (passing == 0 || passing == rows) {
      return wilson(Math.rint(hits.mean()), hits.effectiveGroups(), hits);
    }
    // Rounding also leaves a trace of variance when all groups have the same share.
    return hits.variance() < Math.pow(ROUNDING * hits.mean(), 2)
        ? wilson(hits.mean(), hits.effectiveGroups(), hits)
        : shareWithVariance(hits.mean(), hits, (double) rows);
  }

  /**
   * Returns Wilson's interval with an effective sample size. That size is the number of independent
   * trials that would give the observed variance, but at most {@code mostTrials}.
   */
  Estimate shareWithVariance(double value, ClusteredMean influence, double mostTrials) {
    double variance = influence.variance();
    double trials = variance > ROUNDING * ROUNDING ? value * (1 - value) / variance : mostTrials;
    return wilson(value, Math.min(mostTrials, trials), influence);
  }

  private double margin(ClusteredMean terms) {
    return terms.quantile() * Math.sqrt(inflation * terms.variance());
  }

  private Estimate wilson(double p, double trials, ClusteredMean terms) {
    double spread = inflation * Math.pow(terms.quantile(), 2) / Math.max(1, trials);
    double centre = (p + spread / 2) / (1 + spread);
    double margin =
        Math.sqrt(spread * Math.max(0, p * (1 - p)) + spread * spread / 4) / (1 + spread);
    return new Estimate(
        p, Math.max(0, Math.min(p, centre - margin)), Math.min(1, Math.max(p, centre + margin)));
  }
}
