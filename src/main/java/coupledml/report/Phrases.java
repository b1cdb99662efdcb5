package coupledml.report;

import coupledml.model.Plots;
import coupledml.model.Summary;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.Numbers;
import coupledml.model.report.LatestLabels;
import coupledml.model.report.Section;
import coupledml.model.task.BinaryRegression;
import coupledml.model.task.Classification;
import coupledml.model.task.Metric;
import coupledml.model.task.Regression;
import coupledml.model.task.Task;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The wording that the terminal and the page share. */
final class Phrases {
  private static final Map<String, String> METHODS =
      Map.of(
          "coupled",
          "Coupled",
          "labeledOnly",
          "Labeled-only",
          "twoStage",
          "Two-Stage",
          "distillation",
          "Distillation");

  private Phrases() {}

  /** One line of the comparison. */
  record Entry(String name, double error, boolean trained) {}

  static String method(Summary summary, String key) {
    return summary.learner().equals("svm-plus") && key.equals("coupled")
        ? "SVM+"
        : METHODS.getOrDefault(key, key);
  }

  /** Sorts the names of an ordered label's classes from low to high, and leaves others in place. */
  static Comparator<String> classOrder(Summary summary) {
    return Comparator.comparingInt(Section.CLASS_ORDER.in(summary).orElse(List.of())::indexOf);
  }

  /** A class by its name, where the report knows it. */
  static String className(Summary summary, int label) {
    Summary.Job job = summary.job();
    return job == null || label >= job.classes().size()
        ? Integer.toString(label)
        : job.classes().get(label);
  }

  /**
   * Infers the task from a summary. A summary from an earlier release may not give the number of
   * classes, and two are then assumed.
   */
  static Task task(Summary summary) {
    if (summary.metric().equals(Metric.MSE.key())) {
      return new Regression();
    } else if (summary.quality().containsKey(Metric.RMSE.key())) {
      return new BinaryRegression();
    }
    Plots plots = summary.plots();
    return new Classification(Math.max(2, plots == null ? 0 : plots.confusion().size()));
  }

  /** Whether the model predicts a number, which for a 0/1 label is also read as a probability. */
  static boolean isRegression(Summary summary) {
    return !task(summary).usesLogOdds();
  }

  static String metric(Summary summary) {
    return isRegression(summary) ? "mean squared error" : "Brier score";
  }

  static List<Entry> comparison(Summary summary, Summary.HeldOut errors) {
    return List.of(
        new Entry("Constant", errors.constant(), false),
        new Entry("Labeled-only", errors.labeledOnly(), false),
        new Entry("Two-Stage", errors.twoStage(), false),
        new Entry("Placebo (W shuffled)", errors.placebo(), false),
        new Entry(method(summary, summary.method()) + " (this model)", errors.coupled(), true));
  }

  static String change(double error, double baseline) {
    return baseline > 0
        ? String.format(Locale.ROOT, "%+.1f%%", 100 * (error / baseline - 1))
            .replace("-0.0%", "+0.0%")
        : "";
  }

  /** An error with four significant digits, trailing zeros included, so that columns line up. */
  static String error(double value) {
    return value >= 1000 ? Numbers.brief(value) : String.format(Locale.ROOT, "%.4g", value);
  }

  static String percent(double share) {
    return String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }

  static String count(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }

  static String rows(Summary summary) {
    Summary.Rows rows = summary.rows();
    String lacking =
        rows.withoutPrivileged() == 0
            ? ""
            : " (" + count(rows.withoutPrivileged()) + " of them without privileged values)";
    Summary.Job job = summary.job();
    String positive =
        job == null || job.positive() == null
            ? ""
            : " The positive class is " + Cells.quote(job.positive()) + ".";
    return "The "
        + summary.learner()
        + " learner was given "
        + count(rows.labeled())
        + " labeled and "
        + count(rows.unlabeled())
        + " unlabeled rows"
        + lacking
        + ", with "
        + columns(summary.features(), "feature")
        + " (X) and "
        + columns(summary.privileged(), "privileged")
        + " (W)."
        + positive;
  }

  private static String columns(List<String> names, String role) {
    return names.size() + " " + role + (names.size() == 1 ? " column" : " columns");
  }

  private static String gain(Summary summary, Summary.Gain gain) {
    return "Gain over labeled-only, as a drop in the "
        + metric(summary)
        + ": "
        + Numbers.brief(gain.estimate())
        + " (95% interval "
        + Numbers.brief(gain.low())
        + " to "
        + Numbers.brief(gain.high())
        + ", with "
        + count(gain.units())
        + (gain.grouped() ? " labeled groups)." : " labels).");
  }

  /** The sentences that follow the comparison. */
  static List<String> caveats(Summary summary) {
    Summary.Gain placebo = summary.placeboGain();
    boolean clipped = task(summary) instanceof BinaryRegression;
    return Stream.of(
            Optional.of(
                    "The label is 0 or 1, so this comparison clips the predictions to that range.")
                .filter(sentence -> clipped),
            Optional.ofNullable(summary.gain())
                .map(
                    gain ->
                        gain(summary, gain)
                            + (placebo == null
                                ? ""
                                : " With the privileged columns shuffled, the gain is "
                                    + Numbers.brief(placebo.estimate())
                                    + ".")),
            Optional.of(summary.scope()).filter(scope -> !scope.isEmpty()),
            latestLabels(summary),
            hiddenLabels(summary))
        .flatMap(Optional::stream)
        .toList();
  }

  private static Optional<String> latestLabels(Summary summary) {
    return LatestLabels.SECTION
        .in(summary)
        .map(
            latest ->
                "In a backtest that trains on the earlier rows only, the model has a "
                    + metric(summary)
                    + " of "
                    + error(latest.error())
                    + " on the "
                    + latest.rows()
                    + " labels dated "
                    + latest.from()
                    + " or later."
                    + (latest.trendCarried()
                        ? " The model continues the trend over time past the last training date."
                        : ""));
  }

  private static Optional<String> hiddenLabels(Summary summary) {
    return Optional.ofNullable(summary.job())
        .map(Summary.Job::hiddenLabels)
        .map(
            hidden ->
                "On the "
                    + count(hidden.rows())
                    + " hidden labels, the "
                    + metric(summary)
                    + " is "
                    + error(hidden.coupled())
                    + ", against "
                    + error(hidden.labeledOnly())
                    + " for labeled-only ("
                    + change(hidden.coupled(), hidden.labeledOnly())
                    + ").");
  }
}
