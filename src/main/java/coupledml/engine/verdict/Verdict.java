package coupledml.engine.verdict;

import coupledml.model.Summary;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;

/**
 * Whether W helped, as a word and a sentence. It helped only when the model is clearly better than
 * labeled-only training, and shuffling W takes away most of that gain.
 */
public record Verdict(String word, String sentence) {
  private static final double WORTHWHILE = 0.01;
  private static final int FEWEST_UNITS = 5;
  private static final int HOPELESS = 50;

  public static Verdict cannotHelp(String reason) {
    return new Verdict(
        "did-not-help",
        "The privileged columns could not help, so the model is labeled-only: " + reason + ".");
  }

  static Verdict of(
      GainEstimate estimate, double placeboGain, double labeledOnlyError, boolean grouped) {
    Summary.Gain gain = estimate.interval(grouped);
    if (gain.low() == 0 && gain.high() == 0) {
      return new Verdict(
          "did-not-help",
          "The privileged columns did not help: the model predicts as labeled-only training does.");
    }
    String change =
        "the error is about "
            + percent(Math.abs(gain.estimate()), labeledOnlyError)
            + (gain.estimate() >= 0 ? " lower" : " higher")
            + " than with the labeled rows alone (95% interval of the gain: "
            + percent(gain.low(), labeledOnlyError)
            + " to "
            + percent(gain.high(), labeledOnlyError)
            + ")";
    String unclear = "It is unclear whether the privileged columns helped: " + change;
    boolean enough = gain.units() >= FEWEST_UNITS;
    if (enough && gain.low() > 0) {
      return placeboGain < gain.estimate() / 2
          ? new Verdict("helped", "The privileged columns helped: " + change + ".")
          : new Verdict(
              "unclear",
              unclear
                  + ", but most of that gain remains when they are shuffled. It comes from the"
                  + " unlabeled rows, and more labels are unlikely to change that.");
    }
    if (enough && gain.high() < WORTHWHILE * labeledOnlyError) {
      return new Verdict("did-not-help", "The privileged columns did not help: " + change + ".");
    }
    return new Verdict(
        "unclear",
        unclear
            + ". "
            + remedy(
                estimate, WORTHWHILE * labeledOnlyError, grouped ? " labeled groups" : " labels"));
  }

  /** The interval must shrink until it excludes either zero or a gain that is worth having. */
  private static String remedy(GainEstimate gain, double worthwhile, String units) {
    double factor = gain.labelsToReach(Math.max(gain.value(), worthwhile - gain.value()));
    if (Double.isInfinite(factor) && gain.fromUnlabeled() > gain.fromLabels()) {
      return "More unlabeled rows with W would do more to settle it than more labels.";
    } else if (factor > HOPELESS) {
      return "Settling so small a gain would take over "
          + count(HOPELESS * (long) gain.units())
          + " more"
          + units
          + ".";
    }
    double more = Math.max(FEWEST_UNITS, (factor - 1) * gain.units());
    return "If the gain stayed as it is, about "
        + count(new BigDecimal(more).round(new MathContext(2, RoundingMode.UP)).longValue())
        + " more"
        + units
        + " would settle it.";
  }

  private static String count(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }

  private static String percent(double part, double whole) {
    return String.format(Locale.ROOT, "%.1f%%", whole > 0 ? 100 * part / whole : 0);
  }
}
