package coupledml.engine.verdict;

import coupledml.Finding;
import coupledml.FrontEnd;
import coupledml.Option;
import coupledml.engine.data.DataProfile;
import coupledml.engine.data.LabeledSample;
import coupledml.engine.select.LabeledRows;
import coupledml.engine.select.Learner;
import coupledml.engine.select.Method;
import coupledml.engine.select.Teachers;
import coupledml.engine.select.Validation;
import coupledml.model.Summary;
import coupledml.model.encoding.Numbers;
import coupledml.model.report.Section;
import coupledml.model.report.SummaryBuilder;
import coupledml.model.report.TeacherTerm;
import coupledml.model.task.Task;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Everything that the summary says about how good the model is, and about whether W helped.
 *
 * @param baselineError the labeled-only model's error on the rows that the gain applies to
 * @param scope a sentence that says which rows the figures apply to
 * @param terms the terms of W's texts that the teacher relies on most
 * @param heldOut the held-out predictions of the model that is saved
 * @param harmful whether the model is clearly worse than the labeled-only model
 */
public record Assessment(
    Comparison comparison,
    Summary.Gain gain,
    Summary.Gain placeboGain,
    Verdict verdict,
    double baselineError,
    String scope,
    List<Summary.Importance> importance,
    List<TeacherTerm> terms,
    @Nullable TeacherGain teacherGain,
    HeldOutRows heldOut,
    Map<String, Summary.Estimate> quality,
    boolean harmful,
    List<Finding> warnings) {
  private static final double NOTICEABLE = 0.005;

  public static Assessment of(
      Validation validation,
      Method method,
      Comparison.Entrants entrants,
      ShiftPolicy policy,
      double threshold) {
    CovariateShift shift = policy.applied();
    Learner learner = validation.learner();
    DataProfile<?> profile = learner.profile();
    LabeledSample sample = learner.sample();
    Comparison comparison = Comparison.of(entrants.scores(), learner.loss(), sample);
    Teachers teachers =
        profile.labeledWeight() > 0 && profile.layout().wSize() > 0
            ? validation.teachers(method).orElse(null)
            : null;
    Contender baseline = entrants.labeledOnly();
    boolean same =
        entrants.model().chosen().stream()
                .allMatch(part -> part.candidate().method() == Method.LABELED_ONLY)
            && Arrays.deepEquals(baseline.heldOut(), entrants.model().heldOut());
    Gains gains =
        new Gains(
            validation, baseline, same || !policy.trustsUnlabeledRows() ? null : teachers, shift);
    Summary.HeldOut errors = comparison.heldOut();
    double expectedError =
        shift.found() ? gains.baselineError().orElse(errors.labeledOnly()) : errors.labeledOnly();
    GainEstimate gain = gains.of(entrants.model(), expectedError);
    GainEstimate placebo = gains.of(entrants.placebo(), expectedError);
    // A gain that used the teacher applies to the unlabeled rows, and any other to the labeled
    // rows. The baseline's error must be that of the same rows.
    double baselineError = gain.withTeacher() ? expectedError : errors.labeledOnly();
    List<Summary.Importance> importance =
        teachers == null
            ? List.of()
            : PrivilegedImportance.of(teachers, sample, profile.layout(), learner.loss());
    HeldOutRows heldOut = HeldOutRows.of(entrants.model(), learner, shift, threshold);
    Map<String, Summary.Estimate> quality = heldOut.quality();
    Verdict verdict = Verdict.of(gain, placebo.value(), baselineError, sample.grouped());
    return new Assessment(
        comparison,
        gain.interval(sample.grouped(), baselineError),
        placebo.interval(sample.grouped(), baselineError),
        policy.assumesSelection() && gain.withTeacher()
            ? verdict.assumingSelection(shift, errors)
            : verdict,
        baselineError,
        scope(gain, errors, shift, baselineError)
            + (gains.skipsRowsWithoutW()
                ? " The gain applies only to rows that have privileged values, because too few"
                    + " labeled rows lack them."
                : ""),
        importance,
        teachers == null
            ? List.of()
            : PrivilegedTerms.of(teachers, learner, importance, errors.labeledOnly()),
        teachers == null ? null : TeacherGain.of(teachers, learner, shift).orElse(null),
        heldOut,
        teachers == null || !(shift.found() || policy.isUnchecked())
            ? quality
            : ImputedRows.of(validation, teachers, entrants.model(), heldOut)
                .map(rows -> rows.corrected(quality))
                .map(moved -> policy.isUnchecked() ? widened(quality, moved) : moved)
                .orElse(quality),
        isHarmful(gain, errors, shift),
        gains.absenceFollowsLabel()
                && method != Method.LABELED_ONLY
                && !validation.rows().hasRowsWithoutPrivileged()
            ? List.of(
                Finding.of(
                    "Whether a row has privileged values depends on its label. This learner skips"
                        + " the unlabeled rows that have none, which biases the model. Use %s, or"
                        + " fill the missing privileged values with a value that means \"none\".",
                    Finding.of("%s", Option.LEARNER.with("auto"))
                        .otherwise(Finding.text("CoupledAutoRegressor or CoupledAutoClassifier"))))
            : List.of());
  }

  /**
   * Chooses the safer of the model and the labeled-only model, and assesses it. This is for a table
   * on which nothing can check the teacher; see {@link ShiftPolicy#isUnchecked}.
   *
   * <p>If W differs between the labeled and the unlabeled rows, either the labels were selected or
   * W was measured differently. The model is then kept only if it is no worse than the labeled-only
   * model under both explanations. If only X differs, W cannot mislead the teacher, so the model is
   * kept unless it is clearly worse.
   */
  public static Safer ofSafer(
      Validation validation,
      Method method,
      Comparison.Entrants entrants,
      ShiftPolicy policy,
      double threshold) {
    ShiftPolicy selected = new ShiftPolicy(policy.measured(), LabeledRows.SELECTED);
    Assessment ifSelected = of(validation, method, entrants, selected, threshold);
    Summary.HeldOut errors = ifSelected.comparison().heldOut();
    double gainShare = Verdict.share(ifSelected.gain().estimate(), ifSelected.baselineError());
    boolean keepsModel =
        policy.measured().inPrivileged()
            ? gainShare >= 0 && errors.coupled() <= errors.labeledOnly()
            : !ifSelected.harmful();
    Comparison.Entrants shipped = keepsModel ? entrants : entrants.shippingLabeledOnly();
    return new Safer(
        shipped.model(),
        of(validation, method, shipped, policy, threshold)
            .with(Verdict.unchecked(policy.measured(), gainShare, errors, keepsModel)));
  }

  /** Adds the comparison, the verdict and the model's quality to a summary. */
  public void addTo(SummaryBuilder summary, Task task, FrontEnd frontEnd) {
    summary
        .comparison(heldOut.sample().foldsInUse(), comparison.heldOut(), comparison.path())
        .gains(gain, placeboGain, scope)
        .verdict(verdict.word(), frontEnd.word(verdict.explanation()))
        .privilegedImportance(importance);
    heldOut.addTo(summary, quality);
    if (teacherGain != null) {
      summary.teacherGain(teacherGain.gain(), teacherGain.share());
    }
    if (verdict.assumesSelection()) {
      summary.add(Section.ASSUMES_SELECTION, true);
    }
    if (!terms.isEmpty()) {
      summary.add(TeacherTerm.SECTION, terms);
    }
  }

  /** The model to save, and its assessment. */
  public record Safer(Contender model, Assessment assessment) {}

  private Assessment with(Verdict other) {
    return new Assessment(
        comparison,
        gain,
        placeboGain,
        other,
        baselineError,
        scope,
        importance,
        terms,
        teacherGain,
        heldOut,
        quality,
        harmful,
        warnings);
  }

  /**
   * Keeps each estimate of {@code figures}, but gives it the wider interval that it has in {@code
   * moved}. That interval also covers the value that the teacher expects on the unlabeled rows.
   */
  private static Map<String, Summary.Estimate> widened(
      Map<String, Summary.Estimate> figures, Map<String, Summary.Estimate> moved) {
    Map<String, Summary.Estimate> widened = new LinkedHashMap<>();
    figures.forEach(
        (name, figure) -> {
          Summary.Estimate wide = moved.getOrDefault(name, figure);
          widened.put(name, new Summary.Estimate(figure.estimate(), wide.low(), wide.high()));
        });
    return widened;
  }

  /**
   * Returns whether the model is clearly worse than the labeled-only model. W helps far more often
   * than it harms, so a higher held-out error is not enough: the gain must also lie more than one
   * standard error below zero. If the labeled rows differ from the unlabeled ones, it must lie more
   * than two below, because the labeled-only model can then do well on the labeled rows while it is
   * wrong on the unlabeled ones.
   */
  private static boolean isHarmful(
      GainEstimate gain, Summary.HeldOut errors, CovariateShift shift) {
    return errors.coupled() > errors.labeledOnly()
        && gain.value() < -(shift.found() ? 2 : 1) * gain.standardError();
  }

  private static String scope(
      GainEstimate gain, Summary.HeldOut errors, CovariateShift shift, double baselineError) {
    if (!gain.withTeacher()) {
      return "The gain and the held-out errors apply to rows like the labeled ones.";
    }
    double difference = errors.labeledOnly() - errors.coupled();
    if (shift.found()) {
      return "The gain applies to rows like the unlabeled ones, on which the labeled-only model's"
          + " error is about "
          + Numbers.brief(baselineError)
          + ". The held-out errors apply to rows like the labeled ones, on which the model is "
          + (difference >= 0 ? "better" : "worse")
          + " than labeled-only by "
          + Numbers.brief(Math.abs(difference))
          + ".";
    }
    return "The gain and the held-out errors apply to rows like those of this table."
        + (Math.abs(gain.value() - difference) <= NOTICEABLE * errors.labeledOnly()
            ? ""
            : " The gain is not simply the difference of the held-out errors ("
                + Numbers.brief(difference)
                + "), because it is estimated from the unlabeled rows too, which makes it more"
                + " precise.");
  }
}
