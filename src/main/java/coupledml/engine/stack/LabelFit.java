package coupledml.engine.stack;

import coupledml.model.predictor.ForestPredictor;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What each family is given to fit its base models.
 *
 * @param forests extra trees on the same labels, one forest for each target. Their importances are
 *     the first guess at which columns matter.
 */
record LabelFit(Instances data, List<ForestPredictor> forests, Budget budget, long seed) {
  private static final double LEAST_CURVATURE = 0.01;

  LabelFit withData(Instances other) {
    return new LabelFit(other, forests, budget, seed);
  }

  /**
   * Returns the factor by which boosting and tuning divide their number of steps, which they make
   * longer to compensate. It is 1 except under {@link Budget#BRIEF}.
   */
  int stride() {
    return budget.choose(3, 1);
  }

  /**
   * Prepares to tune a prior by its marginal likelihood. The prior has a Matérn kernel if {@code
   * curved} is true, and is otherwise only linear.
   *
   * @param power the initial guess of each column's scale is its forest importance raised to this
   *     power, so 0 treats all columns alike
   */
  MarginalLikelihood evidence(boolean rankNormalised, boolean curved, double power) {
    return new MarginalLikelihood(
        data, rankNormalised, curved, TreeEnsembles.scales(forests, power), stride());
  }

  /**
   * The mean of p(1 − p), which is one row's information on the log odds. It converts the prior of
   * a regression on 0 and 1 into a prior on the log odds.
   */
  double curvature() {
    return Math.max(
        LEAST_CURVATURE,
        IntStream.range(0, data.outputs())
            .mapToDouble(k -> data.mean(k) * (1 - data.mean(k)))
            .average()
            .orElseThrow());
  }
}
