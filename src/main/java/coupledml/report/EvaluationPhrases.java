package coupledml.report;

import coupledml.engine.evaluation.ExpectedError;
import coupledml.model.Summary.Estimate;
import coupledml.model.drift.ColumnDrift;
import coupledml.model.encoding.Cells;
import coupledml.model.task.Metric;
import coupledml.model.task.Task;
import coupledml.report.EvaluationReport.Against;
import coupledml.report.EvaluationReport.Figures;
import coupledml.report.EvaluationReport.Segment;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The wording that the terminal and the page of {@code evaluate} share. */
final class EvaluationPhrases {
  static final String NO_GUARANTEE =
      "That is no guarantee, because the label can change in ways that the features and the"
          + " privileged columns do not show.";

  private static final int MOST_LISTED = 5;

  private EvaluationPhrases() {}

  static String errorName(Task task) {
    return task.hasClasses() ? "Brier score" : "mean squared error";
  }

  /** The one figure by which segments are compared. */
  static Metric mainMetric(Task task) {
    return !task.hasClasses() ? Metric.RMSE : task.isBinary() ? Metric.AUC : Metric.ACCURACY;
  }

  static String range(Estimate figure) {
    return Headline.number(figure.low()) + " to " + Headline.number(figure.high());
  }

  static String ranged(Estimate figure) {
    return Headline.number(figure.estimate()) + " (" + range(figure) + ")";
  }

  static String distance(double value) {
    return String.format(Locale.ROOT, "%.2f", value);
  }

  static String comparison(EvaluationReport report, Against against) {
    String other = report.subject().comparedWith();
    String verdict =
        switch (against.verdict()) {
          case "better" -> "The model is better than " + other + ".";
          case "worse" -> "The model is worse than " + other + ".";
          default -> "It is unclear whether the model is better or worse than " + other + ".";
        };
    return verdict
        + " The other's "
        + errorName(report.subject().task())
        + " minus the model's is "
        + Headline.number(against.difference().estimate())
        + " (95% interval "
        + range(against.difference())
        + ").";
  }

  static String expected(Task task, ExpectedError.Result expected) {
    String bias =
        !task.hasClasses()
            ? "the label minus the prediction"
            : task.isBinary()
                ? "the positive class's share minus its mean probability"
                : "a class's share minus its mean probability, for the class that is farthest off";
    return "From the privileged columns, the teacher estimates that the model's squared error on"
        + " these rows is "
        + Headline.number(expected.errorRatio().estimate())
        + " times its held-out error in training (95% interval "
        + range(expected.errorRatio())
        + "). The expected bias, "
        + bias
        + ", is "
        + ranged(expected.bias())
        + ".";
  }

  /** Returns whether drift or the expected error was checked, so that an alarm was possible. */
  static boolean isMonitored(EvaluationReport report) {
    return !report.whole().drift().isEmpty() || report.whole().expected() != null;
  }

  /** One sentence for each kind of alarm that was raised. */
  static List<String> alarms(EvaluationReport report) {
    List<String> sentences = new ArrayList<>();
    Figures whole = report.whole();
    if (!whole.drifted().isEmpty()) {
      sentences.add(
          "Drift since training in "
              + listed(whole.drifted().stream().map(ColumnDrift::column).toList())
              + ".");
    }
    if (whole.expected() != null && whole.expected().alarm()) {
      sentences.add("The expected error is clearly above the held-out error in training.");
    }
    List<Segment> segments = report.segmentsWithAlarm();
    if (!segments.isEmpty()) {
      sentences.add(
          "Drift or a higher expected error in the rows whose "
              + Cells.quote(segments.get(0).column())
              + " is "
              + listed(segments.stream().map(Segment::value).toList())
              + ".");
    }
    return sentences;
  }

  /** What raised a segment's alarm, in a few words; empty if nothing did. */
  static String causes(Figures figures) {
    List<String> causes = new ArrayList<>();
    if (figures.expected() != null && figures.expected().alarm()) {
      causes.add("expected error");
    }
    if (!figures.drifted().isEmpty()) {
      causes.add(
          "drift in " + listed(figures.drifted().stream().map(ColumnDrift::column).toList()));
    }
    return String.join("; ", causes);
  }

  private static String listed(List<String> names) {
    return String.join(", ", names.stream().limit(MOST_LISTED).map(Cells::quote).toList())
        + (names.size() > MOST_LISTED ? " and " + (names.size() - MOST_LISTED) + " more" : "");
  }
}
