package coupledml.learner.linear;

import coupledml.math.Blas;
import coupledml.math.Cholesky;
import coupledml.math.Matrices;
import java.util.Arrays;

/**
 * Solves coupled ridge regression. With f = (1, X)·β, g = (1, X, W)·γ and unpenalised intercepts,
 * it minimises
 *
 * <pre>
 * Σ_labeled (Y − f)² + Σ_unlabeled (g − f)² + λ Σ_labeled (Y − g)² + α_f ‖β‖² + α_g ‖γ‖²
 * </pre>
 *
 * <p>Let Z be (1, X, W), U the Gram matrix of Z over the unlabeled rows, and B = λ·(the Gram matrix
 * over the labeled rows) + α_g·I. For a given β, the best γ solves (U + B)γ = Uβ + λ ΣZY.
 * Eliminating γ leaves a system in β alone, which is reused for every α_f.
 */
final class CoupledSystem implements StudentSystem {
  private final Grams grams;
  private final Cholesky teacher;
  private final double[] pull;
  private final double[][] reduced;
  private final double[] target;

  CoupledSystem(Grams grams, double lambda, double alphaG) {
    int p = grams.p();
    int q = grams.q();
    double[][] anchor = Matrices.sum(new double[q][q], lambda, grams.paired(), q);
    for (int j = 1; j < q; j++) {
      anchor[j][j] += alphaG;
    }
    // The elimination needs U − U(U + B)⁻¹U, which equals B − B(U + B)⁻¹B. The form that starts
    // from the smaller matrix loses fewer digits to cancellation.
    double[][] smaller = anchor[0][0] < grams.unlabeled()[0][0] ? anchor : grams.unlabeled();
    double[][] bordered = new double[q + p][q + p];
    for (int i = 0; i < q; i++) {
      System.arraycopy(anchor[i], 0, bordered[i], 0, q);
      Blas.addScaled(bordered[i], 1, grams.unlabeled()[i], 0, q);
      System.arraycopy(smaller[i], 0, bordered[i], q, p);
    }
    for (int i = 0; i < p; i++) {
      System.arraycopy(smaller[i], 0, bordered[q + i], q, p);
    }
    this.grams = grams;
    this.teacher = Cholesky.ofLeadingBlock(bordered, q);
    this.pull = Arrays.stream(grams.pairedTarget()).map(sum -> lambda * sum).toArray();
    this.reduced = new double[p][p];
    for (int i = 0; i < p; i++) {
      for (int j = i; j < p; j++) {
        reduced[i][j] = grams.labeled()[i][j] + teacher.schur(i, j);
      }
    }
    this.target = grams.labeledTarget();
    Blas.addScaled(target, 1, Matrices.times(grams.unlabeled(), teacher.solve(pull), p), 0, p);
  }

  @Override
  public double[] student(double alphaF) {
    return Matrices.ridge(reduced, alphaF, target);
  }

  /** Returns the best γ for a given β. */
  double[] teacher(double[] beta) {
    double[] rightSide = Matrices.times(grams.unlabeled(), beta, grams.q());
    Blas.addScaled(rightSide, 1, pull, 0, rightSide.length);
    return teacher.solve(rightSide);
  }
}
