package coupledml.engine.select;

import coupledml.FrontEnd;
import coupledml.engine.data.DataProfile;
import coupledml.model.format.TableModel;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The training settings that the user fixed. Whatever is null or empty is tuned.
 *
 * @param blend true to blend the candidates, and false to keep the best one
 * @param threshold the probability above which the positive class is predicted
 * @param frontEnd decides how the summary's messages spell the names of options
 */
public record Options(
    Method method,
    boolean blend,
    List<Double> lambdas,
    @Nullable Double alphaF,
    @Nullable Double alphaG,
    boolean standardize,
    Distillation distillation,
    double threshold,
    LabeledRows labeledRows,
    FrontEnd frontEnd,
    boolean keepTeacher)
    implements Serializable {

  /**
   * Creates options with a threshold of 0.5, and with nothing known about how rows came to be
   * labeled.
   */
  public Options(
      Method method,
      boolean blend,
      List<Double> lambdas,
      @Nullable Double alphaF,
      @Nullable Double alphaG,
      boolean standardize,
      Distillation distillation) {
    this(
        method,
        blend,
        lambdas,
        alphaF,
        alphaG,
        standardize,
        distillation,
        TableModel.EVEN_ODDS,
        LabeledRows.UNKNOWN,
        FrontEnd.PIPELINE,
        false);
  }

  public Options with(LabeledRows known) {
    return new Options(
        method,
        blend,
        lambdas,
        alphaF,
        alphaG,
        standardize,
        distillation,
        threshold,
        known,
        frontEnd,
        keepTeacher);
  }

  public static final Options DEFAULT =
      new Options(Method.COUPLED, true, List.of(), null, null, true, Distillation.TUNED);

  /**
   * The settings of distillation: the columns that the teacher sees ("W" or "XW"), and the weights
   * of its predictions on labeled and on unlabeled rows.
   */
  public record Distillation(
      @Nullable String teacherView,
      @Nullable Double labeledWeight,
      @Nullable Double unlabeledWeight)
      implements Serializable {
    public static final Distillation TUNED = new Distillation(null, null, null);
    public static final String TEACHER_VIEW = "teacherView";
    public static final String LABELED_WEIGHT = "softLabeledWeight";
    public static final String UNLABELED_WEIGHT = "softUnlabeledWeight";

    /**
     * Returns a copy of the candidate for each combination of the settings that the user left open,
     * from the paper's grid.
     */
    public List<Candidate> expand(Candidate base) {
      List<Candidate> candidates = new ArrayList<>();
      for (String view : teacherView == null ? List.of("XW", "W") : List.of(teacherView)) {
        for (double onLabeled :
            labeledWeight == null ? List.of(0.0, 0.25, 0.5) : List.of(labeledWeight)) {
          for (double onUnlabeled :
              unlabeledWeight == null ? List.of(0.5, 1.0) : List.of(unlabeledWeight)) {
            candidates.add(
                base.with(TEACHER_VIEW, view)
                    .with(LABELED_WEIGHT, onLabeled)
                    .with(UNLABELED_WEIGHT, onUnlabeled));
          }
        }
      }
      return candidates;
    }
  }

  /**
   * Returns the user's values of λ, if there are any. Otherwise it returns, for each share, the λ
   * at which nλ/m equals that share; n and m are the labeled and the unlabeled weight.
   */
  public List<Double> lambdasOr(List<Double> shares, DataProfile<?> profile) {
    double ratio = profile.unlabeledWeight() / profile.labeledWeight();
    return lambdas.isEmpty()
        ? shares.stream().map(share -> share * ratio).toList()
        : lambdas.stream().distinct().toList();
  }
}
