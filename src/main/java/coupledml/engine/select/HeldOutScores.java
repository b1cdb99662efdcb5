package coupledml.engine.select;

import org.jspecify.annotations.Nullable;

/**
 * What candidates said of rows that they were not fitted on.
 *
 * @param scores by candidate, then {@code row * outputs + output}; blending averages these
 * @param errorProducts by fold, Σ weight·e_a·e_b of each pair of candidates' errors over all
 *     labeled rows, where a learner has that and the sample is not complete
 * @param extrapolation null where no unlabeled rows were scored
 */
public record HeldOutScores(
    double[][] scores,
    double @Nullable [][][] errorProducts,
    @Nullable Extrapolation extrapolation) {

  public HeldOutScores(double[][] scores) {
    this(scores, null, null);
  }

  /** For a choice by the held-out labels alone. */
  public HeldOutScores asInThePaper() {
    return new HeldOutScores(scores, errorProducts, null);
  }
}
