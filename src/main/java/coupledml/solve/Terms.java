package coupledml.solve;

import static java.util.Objects.requireNonNull;

import coupledml.select.Candidate;
import coupledml.select.Options;
import java.io.Serializable;
import java.util.Objects;

/**
 * The weights in the two gradient equations that every method of a generalized linear learner
 * solves, where f and g stand for means:
 *
 * <pre>
 * Σ_L x(f − y) + softLabeled Σ_L x(f − g) + softUnlabeled Σ_U x(f − g) + α_f β = 0
 * lambda Σ_L z(g − y) + feedback Σ_U z(g − f) + α_g γ = 0
 * </pre>
 */
public record Terms(
    double softLabeled,
    double softUnlabeled,
    double lambda,
    double feedback,
    double alphaF,
    double alphaG,
    boolean teacherSeesX)
    implements Serializable {

  public static Terms of(Candidate candidate) {
    double alphaF = requireNonNull(candidate.alphaF());
    double alphaG = Objects.requireNonNullElse(candidate.alphaG(), 1.0);
    return switch (candidate.method()) {
      case LABELED_ONLY -> new Terms(0, 0, 0, 0, alphaF, alphaG, true);
      case COUPLED -> new Terms(0, 1, requireNonNull(candidate.lambda()), 1, alphaF, alphaG, true);
      case TWO_STAGE -> new Terms(0, 1, 1, 0, alphaF, alphaG, true);
      case DISTILLATION ->
          new Terms(
              candidate.number(Options.Distillation.LABELED_WEIGHT),
              candidate.number(Options.Distillation.UNLABELED_WEIGHT),
              1,
              0,
              alphaF,
              alphaG,
              "XW".equals(candidate.settings().get(Options.Distillation.TEACHER_VIEW)));
    };
  }

  public boolean usesUnlabeled() {
    return softUnlabeled > 0 || feedback > 0;
  }
}
