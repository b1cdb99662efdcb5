package coupledml.engine.select;

import coupledml.FrontEnd;
import coupledml.engine.data.DataProfile;
import coupledml.model.format.TableModel;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user fixed. Whatever is null or empty is tuned.
 *
 * @param blend whether to blend the candidates, or keep the best one
 * @param threshold above which the second of two classes is predicted
 * @param frontEnd in whose words the summary is written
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

  /** With the usual threshold, and nothing known of how rows came to be labeled. */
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

  /** The teacher's view ("W" or "XW") and the weights a_L and a_U of its targets. */
  public record Distillation(
      @Nullable String teacherView,
      @Nullable Double labeledWeight,
      @Nullable Double unlabeledWeight)
      implements Serializable {
    public static final Distillation TUNED = new Distillation(null, null, null);
    public static final String TEACHER_VIEW = "teacherView";
    public static final String LABELED_WEIGHT = "softLabeledWeight";
    public static final String UNLABELED_WEIGHT = "softUnlabeledWeight";

    /** The candidate under each combination that is left open, from the paper's grid. */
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

  /** The given values of λ, or else those at which nλ/m takes each of the shares. */
  public List<Double> lambdasOr(List<Double> shares, DataProfile<?> profile) {
    double ratio = profile.unlabeledWeight() / profile.labeledWeight();
    return lambdas.isEmpty()
        ? shares.stream().map(share -> share * ratio).toList()
        : lambdas.stream().distinct().toList();
  }
}
