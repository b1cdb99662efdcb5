package coupledml.engine.verdict;

import coupledml.Finding;
import coupledml.Option;
import coupledml.model.Summary;
import java.util.List;
import java.util.Locale;

/**
 * Whether W helped, as a word and a sentence. W helped only if the model is clearly better than the
 * labeled-only model, and shuffling W takes away most of that gain.
 *
 * @param ending the text after the sentence. It is separate because it may name an option, which
 *     each front end spells differently.
 * @param assumesSelection whether the verdict holds only if W decided which rows got a label
 */
public record Verdict(String word, String sentence, Finding ending, boolean assumesSelection) {
  private static final double WORTHWHILE = 0.01;
  private static final int FEWEST_GROUPS = 5;

  /** A smaller share would be printed as 0.0%. */
  private static final double VISIBLE = 0.0005;

  private Verdict(String word, String sentence) {
    this(word, sentence, Finding.NOTHING, false);
  }

  /** Returns the sentence and its ending, for a front end to put into words. */
  public Finding explanation() {
    return Finding.of("%s%s", sentence, ending);
  }

  public static Verdict cannotHelp(Finding reason) {
    return new Verdict(
        "did-not-help",
        "The privileged columns could not help, so the model is labeled-only",
        Finding.of(": %s.", reason),
        false);
  }

  static Verdict of(
      GainEstimate estimate, double placeboGain, double labeledOnlyError, boolean grouped) {
    Summary.Gain gain = estimate.interval(grouped, labeledOnlyError);
    if (gain.low() == 0 && gain.high() == 0) {
      return new Verdict(
          "did-not-help",
          "The privileged columns did not help: the model makes the same predictions as one trained"
              + " on the labeled rows alone.");
    }
    String interval =
        " (95% interval of the gain: "
            + percent(share(gain.low(), labeledOnlyError))
            + " to "
            + percent(share(gain.high(), labeledOnlyError))
            + ")";
    double share = share(gain.estimate(), labeledOnlyError);
    String change =
        "the error is " + change(share) + " than with the labeled rows alone" + interval;
    String unclear = "It is unclear whether the privileged columns helped: " + change;
    boolean enough = gain.units() >= FEWEST_GROUPS;
    if (enough && gain.low() > 0) {
      return placeboGain < gain.estimate() / 2
          ? new Verdict("helped", "The privileged columns helped: " + change + ".")
          : new Verdict(
              "unclear",
              unclear
                  + ", but most of that gain remains when they are shuffled. That part comes from"
                  + " the features of the unlabeled rows.");
    }
    if (enough && gain.high() < WORTHWHILE * labeledOnlyError) {
      return new Verdict(
          "did-not-help",
          "The privileged columns did not help: "
              + (share > -WORTHWHILE
                  ? "the error is about the same as with the labeled rows alone" + interval
                  : change)
              + ".");
    }
    return new Verdict("unclear", unclear + ". " + remedy(estimate, grouped));
  }

  /**
   * Returns this verdict with its assumption spelled out. The text gives the gain if W decided
   * which rows got a label, and the change in error if W was measured differently instead.
   */
  Verdict assumingSelection(CovariateShift shift, Summary.HeldOut errors) {
    return new Verdict(
        word,
        ifSelected(shift)
            + Character.toLowerCase(sentence.charAt(0))
            + sentence.substring(1)
            + ifMismeasured(shift, errors),
        Finding.of("; in that case train with %s.", Option.LABELED_ROWS.with("random")),
        true);
  }

  /**
   * Returns the verdict for a table in which most unlabeled rows are unlike the labeled ones, and
   * the user did not say why.
   *
   * @param gainShare the gain if the labels were selected, as a share of the labeled-only error
   * @param errors the held-out errors of the model that learned from the teacher
   * @param keepsModel whether that model is saved, and not the labeled-only one
   */
  static Verdict unchecked(
      CovariateShift shift, double gainShare, Summary.HeldOut errors, boolean keepsModel) {
    return new Verdict(
        "unclear",
        "It is unclear whether the privileged columns helped, because most unlabeled rows resemble"
            + " no labeled row. "
            + ifSelected(shift)
            + "the error with the teacher's help is "
            + change(gainShare)
            + " than with the labeled rows alone."
            + ifMismeasured(shift, errors)
            + ". "
            + whichIsSaved(shift, keepsModel),
        Finding.of(
            " If you know the cause, train with %s or with %s.",
            Option.LABELED_ROWS.with("selected"), Option.LABELED_ROWS.with("random")),
        false);
  }

  private static String whichIsSaved(CovariateShift shift, boolean keepsModel) {
    if (!keepsModel) {
      return "The safer, labeled-only model is saved.";
    }
    return shift.inPrivileged()
        ? "The model that learned from the teacher is no worse in either case, so it is saved."
        : "The privileged columns themselves do not differ, so the model that learned from the"
            + " teacher is saved.";
  }

  private static String ifSelected(CovariateShift shift) {
    List<String> columns = shift.columns();
    return "The labeled rows differ from the others in "
        + (columns.isEmpty() ? "several columns taken together" : CovariateShift.listed(columns))
        + ". If "
        + (columns.size() == 1 ? columns.get(0) : "these columns")
        + " decided which rows got a label, ";
  }

  /**
   * Words the outcome if W was measured differently. The labeled rows are then a fair sample of new
   * rows, so the held-out errors give the figure.
   */
  private static String ifMismeasured(CovariateShift shift, Summary.HeldOut errors) {
    return " If "
        + (shift.columns().size() == 1 ? "it was" : "they were")
        + " measured differently, the error is "
        + change(share(errors.labeledOnly() - errors.coupled(), errors.labeledOnly()));
  }

  /**
   * Says which kind of row would narrow the interval. It does not say how many labels would settle
   * the verdict, because in simulation such a forecast is seldom right within a factor of two; see
   * {@code MoreLabelsBench}.
   */
  private static String remedy(GainEstimate gain, boolean grouped) {
    String labels = grouped ? "labeled groups" : "labels";
    return gain.fromUnlabeled() > gain.fromLabels()
        ? "To narrow the interval, adding unlabeled rows with privileged values would do more than"
            + " adding "
            + labels
            + "."
        : "More "
            + labels
            + " would narrow the interval, but they usually shrink the gain too, so the answer may"
            + " stay unclear.";
  }

  static double share(double part, double whole) {
    return whole > 0 ? part / whole : 0;
  }

  /** Words a gain that is given as a share of the labeled-only error, as in "about 4.0% lower". */
  private static String change(double share) {
    return (Math.abs(share) < VISIBLE ? "less than 0.1%" : "about " + percent(Math.abs(share)))
        + (share >= 0 ? " lower" : " higher");
  }

  private static String percent(double share) {
    return String.format(Locale.ROOT, "%.1f%%", Math.abs(share) < VISIBLE ? 0 : 100 * share);
  }
}
