package coupledml.report;

import coupledml.model.Plots;
import coupledml.model.Summary;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.Numbers;
import coupledml.model.report.Section;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleFunction;

/** The few plain sentences that the terminal and the page lead with. */
final class Headline {
  private Headline() {}

  /** Describes how good the model is on new rows. The list is empty without validation. */
  static List<String> quality(Summary summary) {
    if (Phrases.isRegression(summary)) {
      return regression(summary);
    }
    Summary.Estimate auc = summary.quality().get("auc");
    Summary.Estimate recall = summary.quality().get("recall");
    return auc != null && recall != null ? twoClasses(summary, auc, recall) : classes(summary);
  }

  private static List<String> regression(Summary summary) {
    Summary.Estimate mae = summary.quality().get("mae");
    Summary.Estimate rmse = summary.quality().get("rmse");
    Summary.Estimate r2 = summary.quality().get("r2");
    if (mae == null || rmse == null) {
      return List.of();
    }
    return List.of(
        "On new rows the model misses "
            + Cells.quote(summary.label())
            + " by "
            + number(mae.estimate())
            + " on average (95% interval "
            + range(mae, Headline::number)
            + ").",
        "Its RMSE is "
            + ranged(rmse, Headline::number)
            + (r2 == null ? "." : ", and its R² is " + ranged(r2, Headline::hundredths) + "."));
  }

  /**
   * Describes a model of two classes. Accuracy is left out, because with a rare class a good model
   * can be less accurate than always predicting the other class.
   */
  private static List<String> twoClasses(
      Summary summary, Summary.Estimate auc, Summary.Estimate recall) {
    String ranking =
        "On new rows the model ranks "
            + Cells.quote(summary.label())
            + " with an AUC of "
            + hundredths(auc.estimate())
            + " (95% interval "
            + range(auc, Headline::hundredths)
            + "), where 0.5 is chance and 1 a perfect ranking.";
    String atThreshold =
        "At its threshold"
            + Section.THRESHOLD.in(summary).map(value -> " of " + Numbers.format(value)).orElse("");

    String positive = Cells.quote(Phrases.className(summary, 1));
    Summary.Estimate precision = summary.quality().get("precision");
    if (precision == null) {
      return List.of(
          ranking,
          atThreshold
              + " it flags none of the held-out rows as "
              + positive
              + ", so it has no precision, and its recall is "
              + ranged(recall, Headline::percent)
              + ". A lower threshold would flag more.");
    }
    List<Double> shares = classShares(summary);
    return List.of(
        ranking,
        atThreshold
            + " it finds "
            + percent(recall.estimate())
            + " of the rows that are "
            + positive
            + " (recall, "
            + range(recall, Headline::percent)
            + ").",
        "It is right on "
            + percent(precision.estimate())
            + " of the rows that it flags (precision, "
            + range(precision, Headline::percent)
            + ")"
            + (shares.isEmpty()
                ? "."
                : "; flagging at random would be right on " + percent(shares.get(1)) + "."));
  }

  private static List<String> classes(Summary summary) {
    List<String> sentences = new ArrayList<>();
    Summary.Estimate accuracy = summary.quality().get("accuracy");
    Summary.Estimate auc = summary.quality().get("auc");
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

  /**
   * States the accuracy of always predicting the most common class, without which an accuracy is
   * hard to judge.
   */
  private static String commonest(Summary summary) {
    return classShares(summary).stream()
        .max(Double::compare)
        .map(share -> " Always predicting the most common class gets " + percent(share) + ".")
        .orElse("");
  }

  /** Each class's share of the held-out rows; empty for a model of an earlier release. */
  private static List<Double> classShares(Summary summary) {
    Plots plots = summary.plots();
    return plots == null
        ? List.of()
        : plots.confusion().stream()
            .map(row -> row.stream().mapToDouble(Double::doubleValue).sum())
            .toList();
  }

  /**
   * Describes what the teacher learned from W. With more labels it might learn more, so the
   * sentences must not claim a limit on what the columns could explain.
   */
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
          "The teacher is a model that also sees the privileged columns. Those columns lower its"
              + " error by "
              + percent(share.estimate())
              + " ("
              + range(share, Headline::percent)
              + "), and "
              + (reached < 0.005 ? "next to none" : "about " + percent(reached))
              + " of that gain carries over to the trained model.");
    }
    return Optional.of(
        (share.high() < 0.005
                ? "The teacher is a model that also sees the privileged columns. With these labels,"
                    + " they do not lower its error."
                : "The teacher is a model that also sees the privileged columns. It is not clear"
                    + " that they lower its error: with these labels, they do so by at most "
                    + percent(share.high())
                    + ".")
            + " With more labels, the teacher might learn more from those columns.");
  }

  static String ranged(Summary.Estimate figure, DoubleFunction<String> shown) {
    return shown.apply(figure.estimate()) + " (" + range(figure, shown) + ")";
  }

  private static String range(Summary.Estimate figure, DoubleFunction<String> shown) {
    return shown.apply(figure.low()) + " to " + shown.apply(figure.high());
  }

  static String number(double value) {
    return Numbers.brief(value, 3);
  }

  static String hundredths(double value) {
    return String.format(
        Locale.ROOT, Math.abs(1 - value) < 0.01 && value < 1 ? "%.3f" : "%.2f", value);
  }

  static String percent(double share) {
    boolean nearAnEnd = (share > 0 && share < 0.01) || (share > 0.99 && share < 1);
    return String.format(Locale.ROOT, nearAnEnd ? "%.1f%%" : "%.0f%%", 100 * share);
  }
}
