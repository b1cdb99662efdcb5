package coupledml.learner.linear;

import coupledml.math.Blas;
import coupledml.math.Matrices;
import java.util.Arrays;

/**
 * The Gram matrices of the standardized (1, X, W, Y) over one training set.
 *
 * @param labeled over all labeled rows; its W entries are not used
 * @param paired over the labeled rows that have W
 * @param unlabeled over the unlabeled rows that have W; its Y entries are not used
 * @param p the size of (1, X)
 */
record Grams(double[][] labeled, double[][] paired, double[][] unlabeled, int p) {

  /** Returns the size of (1, X, W), which is also the index of Y. */
  int q() {
    return labeled.length - 1;
  }

  /** Returns Σ (1, X)·Y over all labeled rows. */
  double[] labeledTarget() {
    return Arrays.copyOf(labeled[q()], p);
  }

  /** Returns Σ (1, X, W)·Y over the labeled rows that have W. */
  double[] pairedTarget() {
    return Arrays.copyOf(paired[q()], q());
  }

  /** Returns a teacher's mean squared error on the labeled rows that have W. */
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
