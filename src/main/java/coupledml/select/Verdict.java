package coupledml.select;

import coupledml.model.Summary;
import java.util.Locale;

/**
 * Whether W helped, as a word and a sentence. It helped only when the model is clearly better than
 * labeled-only training, and shuffling W takes away most of that gain.
 */
record Verdict(String word, String sentence) {
  private static final double WORTHWHILE = 0.01;
  private static final int FEWEST_UNITS = 5;

  static Verdict cannotHelp(String reason) {
    return new Verdict(
        "did-not-help",
        "The privileged columns could not help, so the model is labeled-only: " + reason + ".");
  }

  static Verdict of(Summary.Gain gain, double overPlacebo, double labeledOnlyError) {
    if (gain.low() == 0 && gain.high() == 0) {
      return new Verdict(
          "did-not-help",
          "The privileged columns did not help: the model predicts as labeled-only training does.");
    }
    String units = gain.units() + (gain.grouped() ? " labeled groups" : " labels");
    String change =
        "held-out error is "
            + percent(Math.abs(gain.estimate()), labeledOnlyError)
            + (gain.estimate() >= 0 ? " lower" : " higher")
            + " than with the labeled rows alone (95% interval of the gain: "
            + percent(gain.low(), labeledOnlyError)
            + " to "
            + percent(gain.high(), labeledOnlyError)
            + ")";
    boolean enough = gain.units() >= FEWEST_UNITS;
    if (enough && gain.low() > 0) {
      return overPlacebo > gain.estimate() / 2
          ? new Verdict("helped", "The privileged columns helped: " + change + ".")
          : new Verdict(
              "unclear",
              "It is unclear whether the privileged columns helped: "
                  + change
                  + ", but most of that gain remains when they are shuffled.");
    }
    if (enough && gain.high() < WORTHWHILE * labeledOnlyError) {
      return new Verdict("did-not-help", "The privileged columns did not help: " + change + ".");
    }
    return new Verdict(
        "unclear",
        "It is unclear whether the privileged columns helped: "
            + change
            + ", and "
            + units
            + " are too few to tell.");
  }

  private static String percent(double part, double whole) {
    return String.format(Locale.ROOT, "%.1f%%", whole > 0 ? 100 * part / whole : 0);
  }
}
