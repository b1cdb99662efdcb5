package coupledml.engine.select;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.LabeledSample;
import coupledml.model.Summary;
import coupledml.model.encoding.Numbers;
import java.util.Arrays;
import java.util.List;

/**
 * Everything that the summary says on whether W helped.
 *
 * @param scope which rows the figures speak for
 * @param harmful whether the model is clearly worse than labeled-only
 */
record Assessment(
    Comparison comparison,
    Summary.Gain gain,
    Summary.Gain placeboGain,
    Verdict verdict,
    String scope,
    List<Summary.Importance> importance,
    boolean harmful,
    List<String> warnings) {
  private static final double NOTICEABLE = 0.005;

  /** The contenders are labeled-only, the model and its placebo. */
  static Assessment of(
      Learner learner,
      DataProfile<?> profile,
      Comparison comparison,
      List<Gains.Contender> contenders,
      CovariateShift shift) {
    LabeledSample sample = learner.sample();
    Teachers teachers =
        profile.labeledWeight() > 0 && profile.layout().wSize() > 0
            ? learner.teachers().orElse(null)
            : null;
    Gains.Contender baseline = contenders.get(0);
    boolean same =
        contenders.get(1).chosen().stream()
                .allMatch(part -> part.candidate().method() == Method.LABELED_ONLY)
            && Arrays.deepEquals(baseline.heldOut(), contenders.get(1).heldOut());
    Gains gains = new Gains(learner, baseline, profile, same ? null : teachers, shift);
    GainEstimate gain = gains.of(contenders.get(1));
    GainEstimate placebo = gains.of(contenders.get(2));
    Summary.HeldOut errors = comparison.heldOut();
    return new Assessment(
        comparison,
        gain.interval(sample.grouped()),
        placebo.interval(sample.grouped()),
        Verdict.of(
            gain,
            placebo.value(),
            shift.found()
                ? gains.baselineError().orElse(errors.labeledOnly())
                : errors.labeledOnly(),
            sample.grouped()),
        scope(gain, errors, shift)
            + (gains.skipsRowsWithoutW()
                ? " Too few labeled rows lack W to tell the gain on such rows, so it speaks for"
                    + " those with W."
                : ""),
        teachers == null
            ? List.of()
            : PrivilegedImportance.of(teachers, sample, profile.layout(), learner.loss()),
        isHarmful(gain, errors, shift),
        gains.absenceFollowsLabel() && !learner.validationRows().hasGaps()
            ? List.of(
                "Whether a row has W depends on its label. Of the unlabeled rows this learner"
                    + " learns only from those with W, which biases it. Use --learner auto, or fill"
                    + " the gaps in W with a value that stands for none.")
            : List.of());
  }

  /**
   * W helps far more often than it harms, so the gain must lie a standard error below zero. Where
   * labels were selected, labeled-only wins on them even when it is wrong, so it takes two.
   */
  private static boolean isHarmful(
      GainEstimate gain, Summary.HeldOut errors, CovariateShift shift) {
    return errors.coupled() > errors.labeledOnly()
        && gain.value() < -(shift.found() ? 2 : 1) * gain.standardError();
  }

  private static String scope(GainEstimate gain, Summary.HeldOut errors, CovariateShift shift) {
    if (!gain.withTeacher()) {
      return "The gain and the held-out errors speak for rows like the labeled ones.";
    }
    double difference = errors.labeledOnly() - errors.coupled();
    if (shift.found()) {
      return "The gain speaks for rows like the unlabeled ones. The labeled rows are of another"
          + " kind, and the held-out errors speak for those: there the model is "
          + (difference >= 0 ? "better" : "worse")
          + " than labeled-only by "
          + Numbers.brief(Math.abs(difference))
          + ".";
    }
    return "The gain and the held-out errors speak for rows like those of the table."
        + (Math.abs(gain.value() - difference) <= NOTICEABLE * errors.labeledOnly()
            ? ""
            : " The gain is not the difference of the held-out errors ("
                + Numbers.brief(difference)
                + "), because it also uses the unlabeled rows, which makes it more precise.");
  }
}
