package coupledml.report;

import coupledml.model.Summary.Estimate;
import coupledml.model.drift.ColumnDrift;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.Numbers;
import coupledml.model.task.Metric;
import coupledml.report.EvaluationReport.Against;
import coupledml.report.EvaluationReport.Figures;
import coupledml.report.EvaluationReport.Segment;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * Writes the text that {@code evaluate} prints. Each of the first lines has a metric's title and
 * its value, and scripts search for those titles. The tables after the first empty line therefore
 * use the JSON keys and not the titles, so that such a search finds only one line.
 */
public final class EvaluationText {
  private static final int MOST_DRIFT_LINES = 5;
  private static final int LONGEST_NAME = 30;
  private static final int WIDTH = 100;

  private final EvaluationReport report;
  private final StringBuilder text = new StringBuilder();

  private EvaluationText(EvaluationReport report) {
    this.report = report;
  }

  public static String of(EvaluationReport report) {
    EvaluationText lines = new EvaluationText(report);
    lines.figures();
    lines.intervals();
    lines.drift();
    lines.segments();
    lines.conclusion();
    return lines.text.toString();
  }

  /** The alarms in words; empty if there is none. */
  public static String alarms(EvaluationReport report) {
    return String.join(" ", EvaluationPhrases.alarms(report));
  }

  private void figures() {
    figure("Labeled rows", shown((double) report.whole().labeled()));
    if (report.whole().labeled() == 0) {
      return;
    }
    for (Metric metric : report.subject().metrics()) {
      Estimate value = report.whole().quality().get(metric);
      figure(metric.title(), value == null ? undefined(metric) : shown(value.estimate()));
    }
  }

  private void figure(String name, String value) {
    text.append(String.format(Locale.ROOT, "%-13s %s\n", name, value));
  }

  private static String undefined(Metric metric) {
    return metric == Metric.PRECISION
        ? "undefined, as no row is predicted to be positive"
        : "undefined, as all labels are the same";
  }

  private static String shown(double value) {
    return value == Math.rint(value)
        ? Numbers.format(value)
        : String.format(Locale.ROOT, "%.6g", value);
  }

  private void intervals() {
    Against against = report.whole().against();
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("", "95% interval", "in training", against == null ? "" : "the other"));
    report
        .whole()
        .quality()
        .forEach(
            (metric, value) ->
                rows.add(
                    List.of(
                        metric.key(),
                        EvaluationPhrases.range(value),
                        brief(report.subject().inTraining().get(metric.key())),
                        against == null ? "" : brief(against.quality().get(metric)))));
    table(rows);
    if (against != null) {
      paragraph(EvaluationPhrases.comparison(report, against));
    }
  }

  private static String brief(@Nullable Estimate figure) {
    return figure == null ? "" : Headline.number(figure.estimate());
  }

  private void drift() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("largest drift", "distance", ""));
    report.whole().drift().stream()
        .sorted(
            Comparator.comparing(ColumnDrift::alarm)
                .thenComparing(ColumnDrift::distance)
                .reversed())
        .limit(MOST_DRIFT_LINES)
        .forEach(
            drift ->
                rows.add(
                    List.of(
                        name(drift.column()),
                        EvaluationPhrases.distance(drift.distance()),
                        drift.alarm() ? "alarm: " + drift.change() : drift.change())));
    table(rows);
    if (report.whole().expected() != null) {
      paragraph(EvaluationPhrases.expected(report.subject().task(), report.whole().expected()));
    }
  }

  private void segments() {
    if (report.segments().isEmpty()) {
      return;
    }
    Metric main = EvaluationPhrases.mainMetric(report.subject().task());
    List<Metric> others =
        List.of(
            Metric.MEAN_LABEL,
            Metric.FLAGGED,
            Metric.FALSE_POSITIVE_RATE,
            Metric.FALSE_NEGATIVE_RATE);
    List<List<String>> rows = new ArrayList<>();
    List<String> heading =
        new ArrayList<>(
            List.of(name(report.segments().get(0).column()), "rows", "labels", main.key()));
    heading.addAll(List.of("mean label", "flagged", "false pos.", "false neg."));
    heading.addAll(List.of("model is", "expected error", "alarm"));
    rows.add(heading);
    for (Segment segment : report.segments()) {
      Figures figures = segment.figures();
      Estimate quality = figures.quality().get(main);
      boolean tooFew = figures.quality().isEmpty() && report.whole().labeled() > 0;
      List<String> row = new ArrayList<>();
      row.add(name(segment.value()));
      row.add(Phrases.count(figures.labeled() + figures.unlabeled()));
      row.add(Phrases.count(figures.labeled()));
      row.add(quality != null ? EvaluationPhrases.ranged(quality) : tooFew ? "too few labels" : "");
      others.forEach(metric -> row.add(brief(figures.quality().get(metric))));
      row.add(figures.against() == null ? "" : figures.against().verdict());
      row.add(figures.expected() == null ? "" : brief(figures.expected().errorRatio()));
      row.add(figures.alarm() ? "alarm" : "");
      rows.add(row);
    }
    table(rows);
  }

  private void conclusion() {
    report.notes().forEach(this::paragraph);
    if (report.anyAlarm()) {
      paragraph("Alarm: " + alarms(report));
    } else if (EvaluationPhrases.isMonitored(report)) {
      paragraph("No alarm was raised. " + EvaluationPhrases.NO_GUARANTEE);
    }
  }

  /** A user's text on one line, without characters that a terminal would act on. */
  private static String name(String text) {
    return StringUtils.abbreviate(Cells.trim(text).replaceAll("\\p{Cc}", " "), LONGEST_NAME);
  }

  private void paragraph(String sentences) {
    text.append('\n');
    int used = 0;
    for (String word : sentences.split(" ", -1)) {
      if (used > 0) {
        boolean fits = used + 1 + word.length() <= WIDTH;
        text.append(fits ? ' ' : '\n');
        used = fits ? used + 1 : 0;
      }
      text.append(word);
      used += word.length();
    }
    text.append('\n');
  }

  /** Writes a table whose first row holds the headings. Empty columns are left out. */
  private void table(List<List<String>> rows) {
    if (rows.size() < 2) {
      return;
    }
    int[] filled =
        IntStream.range(0, rows.get(0).size())
            .filter(j -> rows.stream().skip(1).anyMatch(row -> !row.get(j).isEmpty()))
            .toArray();
    text.append('\n');
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int j : filled) {
        int width = rows.stream().mapToInt(other -> other.get(j).length()).max().orElse(0);
        line.append("  ").append(StringUtils.rightPad(row.get(j), width));
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
  }
}
