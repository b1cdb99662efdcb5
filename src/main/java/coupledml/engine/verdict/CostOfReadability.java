package coupledml.engine.verdict;

import coupledml.engine.data.Example;
import coupledml.engine.data.LabeledSample;
import coupledml.engine.select.Loss;
import coupledml.engine.select.Teachers;
import coupledml.engine.select.Validation;
import coupledml.math.RadialKernel;
import coupledml.model.Summary;
import coupledml.model.report.BlendComparison;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Measures how much more error an additive model has than the blend of {@code auto} that it
 * imitates.
 */
public final class CostOfReadability {
  private CostOfReadability() {}

  /**
   * Compares the two models. The difference of their errors is estimated in the same way as the
   * gain. If the labeled rows differ from the unlabeled ones, the estimate does not use the
   * teacher. It then describes the labeled rows, as the two models' held-out errors do.
   *
   * @return empty if the blend's error is zero, since the difference is given as a share of it
   */
  public static Optional<BlendComparison> of(
      Validation validation,
      Contender additive,
      Contender blend,
      @Nullable Teachers teachers,
      ShiftPolicy policy) {
    double error = heldOutError(validation, additive);
    double blendError = heldOutError(validation, blend);
    if (!(blendError > 0)) {
      return Optional.empty();
    }
    boolean alike = policy.trustsUnlabeledRows() && !policy.measured().found();
    Summary.Gain gain =
        new Gains(validation, additive, alike ? teachers : null, policy.applied())
            .of(blend, error)
            .interval(validation.learner().sample().grouped(), error);
    return Optional.of(
        new BlendComparison(
            error,
            blendError,
            new Summary.Estimate(
                gain.estimate() / blendError, gain.low() / blendError, gain.high() / blendError)));
  }

  private static double heldOutError(Validation validation, Contender contender) {
    Loss loss = validation.learner().loss();
    LabeledSample sample = validation.learner().sample();
    double[][] means = contender.means(loss);
    double sum = 0;
    double weight = 0;
    for (int i = 0; i < means.length; i++) {
      Example row = sample.rows().get(i);
      sum += row.weight() * RadialKernel.squaredDistance(means[i], loss.truth(row.label()));
      weight += row.weight();
    }
    return sum / weight;
  }
}
