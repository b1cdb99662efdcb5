package coupledml.learner.linear;

import coupledml.math.Blas;
import coupledml.math.Cholesky;
import coupledml.math.Matrices;
import java.util.Arrays;

/**
 * Minimises, over f = (1, X)·β and g = (1, X, W)·γ with free intercepts,
 *
 * <pre>
 * Σ_labeled (Y − f)² + Σ_unlabeled (g − f)² + λ Σ_labeled (Y − g)² + α_f ‖β‖² + α_g ‖γ‖²
 * </pre>
 *
 * <p>With U the unlabeled Gram matrix and B = λ·(labeled Gram matrix) + α_g·I, the best γ for a
 * given β solves (U + B)γ = Uβ + λ ΣZY. Eliminating γ once leaves a system in β for every α_f.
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
    // U − U(U + B)⁻¹U equals B − B(U + B)⁻¹B. The smaller one loses fewer digits to cancellation.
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

  /** The γ that goes with β. */
  double[] teacher(double[] beta) {
    double[] rightSide = Matrices.times(grams.unlabeled(), beta, grams.q());
    Blas.addScaled(rightSide, 1, pull, 0, rightSide.length);
    return teacher.solve(rightSide);
  }
}
