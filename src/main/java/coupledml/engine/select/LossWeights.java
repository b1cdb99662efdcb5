package coupledml.engine.select;

import static java.util.Objects.requireNonNull;

import coupledml.engine.data.Example;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;

/**
 * How a method weighs the rows in fitting f and g. For a generalized linear learner these are the
 * weights in the two gradient equations, where f and g stand for means:
 *
 * <pre>
 * Σ_L x(f − y) + softLabeled Σ_L x(f − g) + softUnlabeled Σ_U x(f − g) + α_f β = 0
 * lambda Σ_L z(g − y) + feedback Σ_U z(g − f) + α_g γ = 0
 * </pre>
 */
public record LossWeights(
    double softLabeled,
    double softUnlabeled,
    double lambda,
    double feedback,
    double alphaF,
    double alphaG,
    boolean teacherSeesX)
    implements Serializable {

  public static final LossWeights LABELS_ALONE = new LossWeights(0, 0, 0, 0, 0, 1, true);

  public static LossWeights of(Candidate candidate) {
    double alphaF = Objects.requireNonNullElse(candidate.alphaF(), 0.0);
    double alphaG = Objects.requireNonNullElse(candidate.alphaG(), 1.0);
    return switch (candidate.method()) {
      case LABELED_ONLY -> new LossWeights(0, 0, 0, 0, alphaF, alphaG, true);
      case COUPLED ->
          new LossWeights(0, 1, requireNonNull(candidate.lambda()), 1, alphaF, alphaG, true);
      case TWO_STAGE -> new LossWeights(0, 1, 1, 0, alphaF, alphaG, true);
      case DISTILLATION ->
          new LossWeights(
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

  /** These terms, unless no labeled row has W for a teacher to learn from. */
  public LossWeights orLabeledOnly(List<Example> rows) {
    return rows.stream().anyMatch(row -> row.isLabeled() && row.w() != null) ? this : LABELS_ALONE;
  }

  public boolean hasTeacher() {
    return lambda > 0 || feedback > 0;
  }

  /**
   * The weight of a row's label in the fit of g or of f. A row is taught if g has a value on it.
   */
  public double onLabel(boolean teacher, boolean labeled, boolean taught) {
    return !labeled ? 0 : !teacher ? 1 : taught ? lambda : 0;
  }

  /** The weight there of the other side's prediction. */
  public double onOther(boolean teacher, boolean labeled, boolean taught) {
    return !taught ? 0 : teacher ? (labeled ? 0 : feedback) : labeled ? softLabeled : softUnlabeled;
  }

  /** One row's factor in the equation of g or of f. The target is NaN on an unlabeled row. */
  public double pull(boolean teacher, double own, double other, double target, boolean taught) {
    boolean labeled = !Double.isNaN(target);
    return (labeled ? onLabel(teacher, true, taught) * (own - target) : 0)
        + onOther(teacher, labeled, taught) * (own - other);
  }
}
