package coupledml.learner.glm;

import coupledml.engine.select.LossWeights;

/**
 * A change of coordinates that makes the coupled equations well conditioned. For each column j, it
 * factors the 2 × 2 block of the Hessian in (β_j, γ_j).
 *
 * <p>With far more unlabeled rows than labels, the objective is very steep in the difference γ_j −
 * β_j, and nearly flat in the two coefficients' common value. That is what makes plain alternation
 * slow, and this block corrects for it.
 */
final class Preconditioner {
  private final Design design;
  // The inverse of the upper Cholesky factor, stored as its diagonal and, for each column j, the
  // off-diagonal entry that links β_j to γ_j.
  private final double[] diagonal;
  private final double[] ties;

  /**
   * For each column z of (1, X, W), Σ weight·curvature·z² over the labeled rows and over the
   * unlabeled ones.
   */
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

  /** Converts a step in these coordinates into a change of the unknowns. */
  double[] toUnknowns(double[] step) {
    double[] change = timesDiagonal(step);
    for (int a = 0; a < design.link().scores(); a++) {
      for (int j = 0, f = design.betaAt(a), g = design.gammaAt(a); j < design.p(); j++) {
        change[f + j] += ties[f + j] * step[g + j];
      }
    }
    return change;
  }

  /** Converts the equations' residual into a gradient in these coordinates. */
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
