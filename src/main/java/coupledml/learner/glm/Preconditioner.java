package coupledml.learner.glm;

import coupledml.engine.select.LossWeights;

/**
 * Coordinates in which the coupled equations are nearly round. For each column, it factors the 2 ×
 * 2 block of the Hessian in (β_j, γ_j). With m ≫ n the gap γ_j − β_j is stiff while their common
 * value is soft, which is what slows plain alternation; this block undoes exactly that.
 */
final class Preconditioner {
  private final Design design;
  // The inverse of the upper Cholesky factor: its diagonal, and the entry that ties β_j to γ_j.
  private final double[] diagonal;
  private final double[] ties;

  /** Σ weight·curvature·z_j² for each column of (1, X, W), over each kind of row. */
  record Curvatures(double[] labeled, double[] unlabeled) {}

  Preconditioner(Design design, Curvatures curvatures, LossWeights terms, Phase phase) {
    this.design = design;
    this.diagonal = new double[design.unknowns()];
    this.ties = new double[design.gammaAt(0)];
    for (int a = 0; a < design.link().scores(); a++) {
      for (int j = 0; j < design.q(); j++) {
        int f = design.betaAt(a) + j;
        int g = design.gammaAt(a) + j;
        double labeled = curvatures.labeled()[j];
        double unlabeled = curvatures.unlabeled()[j];
        double ofG =
            terms.lambda() * labeled + terms.feedback() * unlabeled + design.penalty(g, terms);
        double coupling = 0;
        if (j < design.p() && phase.movesF()) {
          double own = (1 + terms.softLabeled()) * labeled + design.penalty(f, terms);
          double ofF = own + terms.softUnlabeled() * unlabeled;
          diagonal[f] = 1 / Math.sqrt(ofF);
          if (phase == Phase.JOINT) {
            coupling = unlabeled / ofF;
            ofG = terms.lambda() * labeled + design.penalty(g, terms) + coupling * own;
          }
        }
        diagonal[g] = phase.movesG() && !design.isPinned(g, terms) ? 1 / Math.sqrt(ofG) : 0;
        if (j < design.p()) {
          ties[f] = coupling * diagonal[g];
        }
      }
    }
  }

  /** The change in the unknowns that a step in these coordinates stands for. */
  double[] toUnknowns(double[] step) {
    double[] change = timesDiagonal(step);
    for (int a = 0; a < design.link().scores(); a++) {
      for (int j = 0, f = design.betaAt(a), g = design.gammaAt(a); j < design.p(); j++) {
        change[f + j] += ties[f + j] * step[g + j];
      }
    }
    return change;
  }

  /** The equations' residual as a gradient in these coordinates. */
  double[] fromResidual(double[] residual) {
    double[] gradient = timesDiagonal(residual);
    for (int a = 0; a < design.link().scores(); a++) {
      for (int j = 0, f = design.betaAt(a), g = design.gammaAt(a); j < design.p(); j++) {
        gradient[g + j] += ties[f + j] * residual[f + j];
      }
    }
    return gradient;
  }

  private double[] timesDiagonal(double[] vector) {
    double[] product = new double[vector.length];
    for (int i = 0; i < product.length; i++) {
      product[i] = diagonal[i] * vector[i];
    }
    return product;
  }
}
