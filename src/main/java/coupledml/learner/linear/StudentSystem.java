package coupledml.learner.linear;

import static java.util.Objects.requireNonNull;

import coupledml.engine.select.Candidate;
import coupledml.engine.select.LossWeights;
import coupledml.engine.select.Method;
import coupledml.math.Blas;
import coupledml.math.Matrices;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The equations for f with every hyperparameter fixed but α_f. Candidates that differ only in α_f
 * share one such system.
 */
interface StudentSystem {

  /** Returns the coefficients β of the standardized (1, X). */
  double[] student(double alphaF);

  static StudentSystem of(Grams grams, Candidate candidate) {
    if (candidate.method() == Method.LABELED_ONLY) {
      return alphaF -> Matrices.ridge(grams.labeled(), alphaF, grams.labeledTarget());
    }
    double alphaG = requireNonNull(candidate.alphaG());
    if (candidate.method() != Method.COUPLED) {
      return distilled(grams, LossWeights.of(candidate));
    }
    if (candidate.lambda() != null) {
      return new CoupledSystem(grams, candidate.lambda(), alphaG);
    }
    return alphaF ->
        new CoupledSystem(
                grams,
                Constraint.lambdaFor(grams, candidate.number(Constraint.NU), alphaF, alphaG),
                alphaG)
            .student(alphaF);
  }

  /**
   * Returns the system of Two-Stage or distillation. It fits a ridge teacher g to the labeled rows,
   * and f then minimises Σ_labeled (Y − f)² + a_L Σ_labeled (g − f)² + a_U Σ_unlabeled (g − f)² +
   * α_f ‖β‖².
   */
  private static StudentSystem distilled(Grams grams, LossWeights terms) {
    double onLabeled = terms.softLabeled();
    double onUnlabeled = terms.softUnlabeled();
    int p = grams.p();
    int[] view =
        IntStream.range(0, grams.q())
            .filter(j -> terms.teacherSeesX() || j == 0 || j >= p)
            .toArray();
    double[] sums = grams.pairedTarget();
    double[] inView =
        Matrices.ridge(
            Matrices.select(grams.paired(), view),
            terms.alphaG(),
            Arrays.stream(view).mapToDouble(j -> sums[j]).toArray());
    double[] gamma = new double[grams.q()];
    for (int k = 0; k < view.length; k++) {
      gamma[view[k]] = inView[k];
    }
    double[][] gram =
        Matrices.sum(
            Matrices.sum(grams.labeled(), onLabeled, grams.paired(), p),
            onUnlabeled,
            grams.unlabeled(),
            p);
    double[] target = grams.labeledTarget();
    Blas.addScaled(target, onLabeled, Matrices.times(grams.paired(), gamma, p), 0, p);
    Blas.addScaled(target, onUnlabeled, Matrices.times(grams.unlabeled(), gamma, p), 0, p);
    return alphaF -> Matrices.ridge(gram, alphaF, target);
  }
}
