package coupledml.engine.select;

import org.jspecify.annotations.Nullable;

/**
 * The candidates' predictions for rows that they were not fitted on.
 *
 * @param scores indexed by candidate, and then by {@code row * outputs + output}. A blend averages
 *     these.
 * @param errorProducts for each fold and each two candidates a and b, the sum of
 *     weight·error_a·error_b over all labeled rows. It is null unless the sample lacks some labeled
 *     rows and the learner can compute the sums without them.
 * @param extrapolation null if no unlabeled rows were scored
 */
public record HeldOutScores(
    double[][] scores,
    double @Nullable [][][] errorProducts,
    @Nullable Extrapolation extrapolation) {

  public HeldOutScores(double[][] scores) {
    this(scores, null, null);
  }

  /**
   * Returns these scores without the check for extrapolation, so that only the held-out labels
   * decide.
   */
  public HeldOutScores asInThePaper() {
    return new HeldOutScores(scores, errorProducts, null);
  }
}
