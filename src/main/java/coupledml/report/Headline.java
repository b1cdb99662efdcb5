package coupledml.report;

import coupledml.model.Plots;
import coupledml.model.Summary;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;

/** The few plain sentences that the terminal and the page lead with. */
final class Headline {
  private Headline() {}

  /** How good the model is on new rows; none without validation. */
  static List<String> quality(Summary summary) {
    Map<String, Summary.Estimate> quality = summary.quality();
    List<String> sentences = new ArrayList<>();
    Summary.Estimate mae = quality.get("mae");
    Summary.Estimate rmse = quality.get("rmse");
    Summary.Estimate r2 = quality.get("r2");
    if (mae != null && rmse != null) {
      sentences.add(
          "On new rows the model misses "
              + Cells.quote(summary.label())
              + " by "
              + number(mae.estimate())
              + " on average (95% interval "
              + range(mae, Headline::number)
              + ").");
      sentences.add(
          "Its RMSE is "
              + ranged(rmse, Headline::number)
              + (r2 == null ? "." : ", and its R² is " + ranged(r2, Headline::hundredths) + "."));
    }
    Summary.Estimate accuracy = quality.get("accuracy");
    Summary.Estimate auc = quality.get("auc");
    if (accuracy != null) {
      sentences.add(
          "On new rows the model gets "
              + Cells.quote(summary.label())
              + " right in "
              + percent(accuracy.estimate())
              + " of cases (95% interval "
              + range(accuracy, Headline::percent)
              + ")."
              + commonest(summary));
    }
    if (auc != null) {
      sentences.add(
          "Its AUC is "
              + ranged(auc, Headline::hundredths)
              + ", where 0.5 is chance and 1 a perfect ranking.");
    }
    return sentences;
  }

  /** An accuracy means little without it. */
  private static String commonest(Summary summary) {
    Plots plots = summary.plots();
    return plots == null
        ? ""
        : " Always naming the commonest class gets "
            + percent(
                plots.confusion().stream()
                    .mapToDouble(row -> row.stream().mapToDouble(Double::doubleValue).sum())
                    .max()
                    .orElse(0))
            + ".";
  }

  /** Whether W knows something of the label that X does not. */
  static Optional<String> teacher(Summary summary) {
    Summary.Gain teacher = summary.teacherGain();
    Summary.Estimate share = summary.teacherShare();
    Summary.Gain gain = summary.gain();
    if (teacher == null || share == null || gain == null) {
      return Optional.empty();
    }
    if (teacher.low() > 0 && share.low() > 0) {
      double reached = Math.min(1, gain.estimate() / teacher.estimate());
      return Optional.of(
          "The privileged columns explain "
              + percent(share.estimate())
              + " of what the others leave open ("
              + range(share, Headline::percent)
              + "), and "
              + (reached < 0.005 ? "next to none" : "about " + percent(reached))
              + " of that reaches the model.");
    }
    return Optional.of(
        share.high() < 0.005
            ? "The teacher finds nothing in the privileged columns that the others do not say."
            : "The labels do not show that the privileged columns add to the others: they explain"
                + " at most "
                + percent(share.high())
                + " of what those leave open.");
  }

  private static String ranged(Summary.Estimate figure, DoubleFunction<String> shown) {
    return shown.apply(figure.estimate()) + " (" + range(figure, shown) + ")";
  }

  private static String range(Summary.Estimate figure, DoubleFunction<String> shown) {
    return shown.apply(figure.low()) + " to " + shown.apply(figure.high());
  }

  static String number(double value) {
    return Numbers.brief(value, 3);
  }

  private static String hundredths(double value) {
    return String.format(
        Locale.ROOT, Math.abs(1 - value) < 0.01 && value < 1 ? "%.3f" : "%.2f", value);
  }

  private static String percent(double share) {
    return String.format(Locale.ROOT, share > 0.99 && share < 1 ? "%.1f%%" : "%.0f%%", 100 * share);
  }
}
