package coupledml.engine.select;

import static java.util.Objects.requireNonNull;

import coupledml.engine.data.Example;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;

/**
 * The weights that a method gives to each kind of row in fitting f and g. For a generalized linear
 * learner, they are the coefficients of these two gradient equations:
 *
 * <pre>
 * Σ_L x(f − y) + softLabeled Σ_L x(f − g) + softUnlabeled Σ_U x(f − g) + α_f β = 0
 * lambda Σ_L z(g − y) + feedback Σ_U z(g − f) + α_g γ = 0
 * </pre>
 *
 * <p>Here L is the labeled rows and U the unlabeled ones, x is (1, X), z is (1, X, W), and f and g
 * are predicted numbers or probabilities.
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

  /**
   * The weights of labeled-only training, with the default penalties. The other methods' weights
   * are built from these.
   */
  public static final LossWeights LABELS_ALONE = new LossWeights(0, 0, 0, 0, 0, 1, true);

  /** Returns weights under which g learns from the labels, and f does not learn from g. */
  public static LossWeights teacherAlone(double lambda) {
    return LABELS_ALONE.withTeacher(lambda, 0);
  }

  /** Returns weights under which f and g learn from each other on the unlabeled rows. */
  public static LossWeights coupled(double lambda) {
    return distilled(0, 1).withTeacher(lambda, 1);
  }

  /** Returns weights under which f learns from a fixed g, on the labeled and the unlabeled rows. */
  public static LossWeights distilled(double softLabeled, double softUnlabeled) {
    return teacherAlone(1).withSoftLabels(softLabeled, softUnlabeled);
  }

  public static LossWeights of(Candidate candidate) {
    LossWeights terms =
        switch (candidate.method()) {
          case LABELED_ONLY -> LABELS_ALONE;
          case COUPLED -> coupled(requireNonNull(candidate.lambda()));
          case TWO_STAGE -> distilled(0, 1);
          case DISTILLATION ->
              distilled(
                      candidate.number(Options.Distillation.LABELED_WEIGHT),
                      candidate.number(Options.Distillation.UNLABELED_WEIGHT))
                  .withTeacherSeesX(
                      "XW".equals(candidate.settings().get(Options.Distillation.TEACHER_VIEW)));
        };
    return terms.withPenalties(
        Objects.requireNonNullElse(candidate.alphaF(), terms.alphaF),
        Objects.requireNonNullElse(candidate.alphaG(), terms.alphaG));
  }

  public LossWeights withSoftLabels(double softLabeled, double softUnlabeled) {
    return new LossWeights(
        softLabeled, softUnlabeled, lambda, feedback, alphaF, alphaG, teacherSeesX);
  }

  public LossWeights withTeacher(double lambda, double feedback) {
    return new LossWeights(
        softLabeled, softUnlabeled, lambda, feedback, alphaF, alphaG, teacherSeesX);
  }

  public LossWeights withPenalties(double alphaF, double alphaG) {
    return new LossWeights(
        softLabeled, softUnlabeled, lambda, feedback, alphaF, alphaG, teacherSeesX);
  }

  public LossWeights withTeacherSeesX(boolean teacherSeesX) {
    return new LossWeights(
        softLabeled, softUnlabeled, lambda, feedback, alphaF, alphaG, teacherSeesX);
  }

  public boolean usesUnlabeled() {
    return softUnlabeled > 0 || feedback > 0;
  }

  /**
   * Returns these weights, or those of labeled-only training if no labeled row has W for a teacher
   * to learn from.
   */
  public LossWeights orLabeledOnly(List<Example> rows) {
    return rows.stream().anyMatch(row -> row.isLabeled() && row.w() != null) ? this : LABELS_ALONE;
  }

  public boolean hasTeacher() {
    return lambda > 0 || feedback > 0;
  }

  /**
   * Returns the weight of a row's label.
   *
   * @param teacher true in a fit of g, and false in a fit of f
   * @param pseudoLabeled whether g can predict the row, which needs W
   */
  public double onLabel(boolean teacher, boolean labeled, boolean pseudoLabeled) {
    return !labeled ? 0 : !teacher ? 1 : pseudoLabeled ? lambda : 0;
  }

  /**
   * Returns the weight of the other function's prediction for a row. The arguments are those of
   * {@link #onLabel}.
   */
  public double onOther(boolean teacher, boolean labeled, boolean pseudoLabeled) {
    return !pseudoLabeled
        ? 0
        : teacher ? (labeled ? 0 : feedback) : labeled ? softLabeled : softUnlabeled;
  }

  /**
   * Returns the factor by which one row's x or z enters the gradient equation of f or g.
   *
   * @param own the prediction of the function that is being fitted
   * @param other the prediction of the other function
   * @param target the row's label, or NaN if it has none
   */
  public double pull(
      boolean teacher, double own, double other, double target, boolean pseudoLabeled) {
    boolean labeled = !Double.isNaN(target);
    return (labeled ? onLabel(teacher, true, pseudoLabeled) * (own - target) : 0)
        + onOther(teacher, labeled, pseudoLabeled) * (own - other);
  }

  /** Returns these weights with λ and the penalties rounded to single precision. */
  public LossWeights rounded() {
    return new LossWeights(
        softLabeled,
        softUnlabeled,
        (float) lambda,
        feedback,
        (float) alphaF,
        (float) alphaG,
        teacherSeesX);
  }
}
