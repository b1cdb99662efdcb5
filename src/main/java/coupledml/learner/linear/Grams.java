package coupledml.learner.linear;

import coupledml.math.Blas;
import coupledml.math.Matrices;
import java.util.Arrays;

/**
 * Gram matrices of the standardized (1, X, W, Y) over one training set.
 *
 * @param labeled all labeled rows; its W entries are not used
 * @param paired the labeled rows that have W
 * @param unlabeled the unlabeled rows that have W; its Y entries are not used
 * @param p the size of (1, X)
 */
record Grams(double[][] labeled, double[][] paired, double[][] unlabeled, int p) {

  /** The size of (1, X, W), which is also the position of Y. */
  int q() {
    return labeled.length - 1;
  }

  /** Σ (1, X)·Y over all labeled rows. */
  double[] labeledTarget() {
    return Arrays.copyOf(labeled[q()], p);
  }

  /** Σ (1, X, W)·Y over the labeled rows that have W. */
  double[] pairedTarget() {
    return Arrays.copyOf(paired[q()], q());
  }

  /** The mean squared error of a teacher on the labeled rows that have W. */
  double teacherError(double[] gamma) {
    double[] residual = Arrays.copyOf(gamma, q() + 1);
    residual[q()] = -1;
    return Math.max(
        0, Blas.dot(residual, Matrices.times(paired, residual, q() + 1)) / paired[0][0]);
  }

  /** Adds another set's labeled rows, or with a sign of -1 removes them. */
  Grams plusLabeled(double sign, Grams other) {
    double[][] all = Matrices.sum(labeled, sign, other.labeled, labeled.length);
    return new Grams(all, Matrices.sum(paired, sign, other.paired, paired.length), unlabeled, p);
  }

  Grams withoutUnlabeled(double[][] gram) {
    return new Grams(labeled, paired, Matrices.sum(unlabeled, -1, gram, gram.length), p);
  }
}
