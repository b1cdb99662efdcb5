package coupledml.report;

import coupledml.Resources;
import coupledml.model.Summary;
import coupledml.model.encoding.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code report.html}: one file, with no script and nothing fetched. */
public final class HtmlReport {
  private static final int BARS = 15;
  private static final Map<String, String> VERDICTS =
      Map.of("helped", "Helped", "unclear", "Unclear", "did-not-help", "Did not help");

  private final Summary summary;
  private final StringBuilder html = new StringBuilder();

  private HtmlReport(Summary summary) {
    this.summary = summary;
  }

  public static String of(Summary summary) {
    return new HtmlReport(summary).page();
  }

  private String page() {
    String title = "Did the privileged data help predict " + summary.label() + "?";
    html.append(
        "<!DOCTYPE html>\n"
            + "<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
            + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
            + "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src"
            + " 'unsafe-inline'\">\n");
    element("title", title);
    html.append("<style>\n")
        .append(Resources.text("report.css"))
        .append(Resources.text("chart.css"))
        .append("</style></head>\n<body><main>\n");
    element("h1", title);
    verdict();
    note(Phrases.rows(summary));
    warnings();
    if (summary.heldOut() != null) {
      comparison(summary.heldOut());
      importance();
      terms();
      html.append("<div class=\"pair\">");
      path(summary.heldOut());
      predictions();
      html.append("</div>\n");
    }
    reliance();
    chosen();
    if (summary.job() != null) {
      job(summary.job());
    }
    note("Made by " + summary.generator() + ".");
    return html.append("</main></body></html>\n").toString();
  }

  private void verdict() {
    String word = Objects.requireNonNullElse(summary.verdict(), "");
    html.append("<div class=\"verdict ").append(Markup.escape(word)).append("\">");
    element("strong", VERDICTS.getOrDefault(word, "Not compared"));
    element("p", summary.explanation());
    Phrases.underVerdict(summary).forEach(sentence -> element("p", sentence));
    html.append("</div>\n");
  }

  private void warnings() {
    if (!summary.warnings().isEmpty()) {
      element("h2", "Warnings");
      html.append("<ul>");
      summary.warnings().forEach(warning -> element("li", warning));
      html.append("</ul>\n");
    }
  }

  private void comparison(Summary.HeldOut errors) {
    element("h2", "The comparison");
    note(
        "Held-out "
            + Phrases.metric(summary)
            + " over "
            + summary.folds()
            + " folds; lower is better. Each row was scored by a model that was fitted and chosen"
            + " on the other folds.");
    List<Phrases.Entry> entries = Phrases.comparison(summary, errors);
    double largest = entries.stream().mapToDouble(Phrases.Entry::error).max().orElse(0);
    HtmlTable table = new HtmlTable("Method", "#Error", "#Against labeled-only", "");
    entries.forEach(
        entry ->
            table
                .row(entry.name())
                .number(Phrases.error(entry.error()))
                .number(Phrases.change(entry.error(), errors.labeledOnly()))
                .bar(entry.error(), largest, entry.trained() ? "main" : ""));
    html.append(table.finish());

    note(
        "X are the columns that the model uses, and W the privileged ones. Two-Stage copies a"
            + " teacher that sees W. The placebo repeats this training with W shuffled, so a gain"
            + " that it shares did not come from W.");
  }

  private void path(Summary.HeldOut errors) {
    List<Summary.PathPoint> points = summary.path();
    if (points.isEmpty()) {
      return;
    }
    Chart chart =
        new Chart(
            "Held-out error against λ",
            "λ, the strength of the coupling",
            "Held-out " + Phrases.metric(summary));
    if (points.get(0).lambda() > 0) {
      chart.logX();
    }
    chart
        .line(
            "Coupled",
            points.stream().mapToDouble(Summary.PathPoint::lambda).toArray(),
            points.stream().mapToDouble(Summary.PathPoint::error).toArray())
        .level("Labeled-only", errors.labeledOnly())
        .level("Two-Stage", errors.twoStage());
    figure(
        "Held-out error against λ",
        "A small λ all but ignores W. A large λ trusts the teacher.",
        chart);
  }

  private void predictions() {
    double[] predicted =
        summary.predictions().stream().mapToDouble(Summary.Observation::predicted).toArray();
    double[] observed =
        summary.predictions().stream().mapToDouble(Summary.Observation::observed).toArray();
    java.util.DoubleSummaryStatistics range =
        DoubleStream.concat(Arrays.stream(predicted), Arrays.stream(observed)).summaryStatistics();
    double[] ends = {range.getMin(), range.getMax()};
    if (summary.metric().equals("brier")) {
      Chart chart =
          new Chart("Calibration", "Predicted probability", "Observed share")
              .line("Held-out rows, binned", predicted, observed);
      figure(
          "Calibration",
          "Probabilities can be trusted where the two lines meet.",
          chart.guide("Perfect", ends, ends));
    } else {
      Chart chart =
          new Chart("Predicted against observed", "Predicted", "Observed")
              .cloud("Held-out rows", predicted, observed);
      figure(
          "Predicted against observed",
          "A point on the line is a perfect prediction.",
          chart.guide("Perfect", ends, ends));
    }
  }

  private void figure(String heading, String caption, Chart chart) {
    html.append("<section>");
    element("h2", heading);
    note(caption);
    html.append(chart.inline()).append("</section>\n");
  }

  private void reliance() {
    if (summary.reliance().isEmpty()) {
      return;
    }
    element("h2", "What the model relies on");
    note(summary.relianceMeasure() + " It shows association, not cause.");
    bars(
        "Column",
        "#Effect",
        summary.reliance().stream()
            .map(entry -> Map.entry(entry.feature(), entry.effect()))
            .toList());
  }

  private void importance() {
    if (summary.privilegedImportance().isEmpty()) {
      return;
    }
    element("h2", "Which privileged columns mattered");
    note(
        "How much the teacher's held-out "
            + Phrases.metric(summary)
            + " rises when a column is shuffled. Columns that say the same thing share the credit,"
            + " and a value below zero is chance.");
    bars(
        "Column",
        "#Rise in error",
        summary.privilegedImportance().stream()
            .map(entry -> Map.entry(entry.column(), entry.value()))
            .toList());
  }

  private void terms() {
    if (!(summary.details().get("privilegedTerms") instanceof List<?> terms)) {
      return;
    }
    element("h2", "The terms that the teacher leans on");
    note(
        "How the teacher's prediction changes when a text gains the term. Only terms that many rows share are shown.");
    bars(
        "Term",
        "#Effect",
        terms.stream()
            .map(term -> (Map<?, ?>) term)
            .map(
                term ->
                    Map.entry(
                        term.get("column") + ": " + term.get("term"),
                        ((Number) Objects.requireNonNull(term.get("effect"))).doubleValue()))
            .toList());
  }

  /** A bar chart of the first columns. */
  private void bars(String what, String heading, List<Map.Entry<String, Double>> columns) {
    HtmlTable table = new HtmlTable(what, heading, "");
    double largest =
        columns.stream().mapToDouble(column -> Math.abs(column.getValue())).max().orElseThrow();
    columns.stream()
        .limit(BARS)
        .forEach(
            column ->
                table
                    .row(column.getKey())
                    .number(Numbers.brief(column.getValue()))
                    .bar(column.getValue(), largest, column.getValue() < 0 ? "negative" : "main"));
    html.append(table.finish());
  }

  private void chosen() {
    element("h2", "What the model is made of");
    if (summary.details().containsKey("student")) {
      members("Student, which ships", summary.details().get("student"));
      members("Teacher, which only trained it", summary.details().get("teacher"));
      members("Teacher for the rows without W", summary.details().get("teacherWithoutW"));
      return;
    }
    HtmlTable table = new HtmlTable("Candidate", "#Weight", "#λ", "#α of f", "#α of g");
    for (Summary.Chosen part : summary.chosen()) {
      String settings =
          part.settings().entrySet().stream()
              .map(
                  entry ->
                      ", "
                          + entry.getKey()
                          + " "
                          + (entry.getValue() instanceof Double number
                              ? Numbers.brief(number)
                              : entry.getValue()))
              .collect(Collectors.joining());
      table
          .row(Phrases.method(summary, part.method()) + settings)
          .number(Phrases.percent(part.weight()));
      Stream.of(part.lambda(), part.alphaF(), part.alphaG())
          .forEach(
              value ->
                  table.number(
                      value == null ? "–" : Axis.label(Double.parseDouble(Numbers.brief(value)))));
    }
    html.append(table.finish());
  }

  private void members(String heading, @Nullable Object members) {
    if (!(members instanceof List<?> list) || list.isEmpty()) {
      return;
    }
    HtmlTable table = new HtmlTable(heading, "#Weight", "");
    for (Object entry : list) {
      if (entry instanceof Map<?, ?> member && member.get("weight") instanceof Number weight) {
        table
            .row(String.valueOf(member.get("name")))
            .number(Phrases.percent(weight.doubleValue()))
            .bar(weight.doubleValue(), 1, "main");
      }
    }
    html.append(table.finish());
  }

  private void job(Summary.Job job) {
    element("h2", "How each column was read");
    note("The table was read as " + job.readAs() + ".");
    HtmlTable table = new HtmlTable("Column", "Role", "Read as", "#Missing");
    job.columns()
        .forEach(
            column ->
                table
                    .row(column.name())
                    .word(column.role())
                    .word(column.readAs())
                    .number(column.readAs().isEmpty() ? "" : Phrases.count(column.missing())));
    html.append(table.finish());
    element("h2", "How to reproduce this run");
    element("pre", job.command());
  }

  private void element(String tag, String text) {
    html.append('<')
        .append(tag)
        .append('>')
        .append(Markup.escape(text))
        .append("</")
        .append(tag)
        .append(">\n");
  }

  private void note(String text) {
    html.append("<p class=\"note\">").append(Markup.escape(text)).append("</p>\n");
  }
}
