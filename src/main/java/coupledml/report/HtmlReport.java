package coupledml.report;

import coupledml.Resources;
import coupledml.model.Plots;
import coupledml.model.Summary;
import coupledml.model.encoding.Numbers;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code report.html}: one file, with no script and nothing fetched. */
public final class HtmlReport {

  private static final Map<String, String> VERDICTS =
      Map.of("helped", "Yes", "unclear", "Unclear", "did-not-help", "No");

  private final Summary summary;
  private final Page html = new Page();

  private HtmlReport(Summary summary) {
    this.summary = summary;
  }

  public static String of(Summary summary) {
    return new HtmlReport(summary).page();
  }

  private String page() {
    String title = "The model of " + summary.label();
    html.raw(
        "<!DOCTYPE html>\n"
            + "<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
            + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
            + "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src"
            + " 'unsafe-inline'\">\n");
    html.element("title", title);
    html.raw("<style>\n")
        .raw(Resources.text("report.css"))
        .raw(Resources.text("chart.css"))
        .raw("</style></head>\n<body><main>\n");
    html.element("h1", title);
    verdict();
    html.note(Phrases.rows(summary));
    warnings();
    Plots plots =
        Objects.requireNonNullElse(
            summary.plots(), new Plots(List.of(), List.of(), List.of(), List.of()));
    RelianceSection reliance = new RelianceSection(html, summary);
    if (summary.heldOut() != null) {
      new QualitySection(html, summary, plots).write();
    }
    reliance.model(plots.dependence());
    reliance.teacher();
    if (summary.heldOut() != null) {
      comparison(summary.heldOut());
      path(summary.heldOut());
    }
    chosen();
    if (summary.job() != null) {
      job(summary.job());
    }
    html.note("Made by " + summary.generator() + ".");
    return html.raw("</main></body></html>\n").toString();
  }

  private void verdict() {
    List<String> quality = Headline.quality(summary);
    if (!quality.isEmpty()) {
      html.raw("<div class=\"verdict\">")
          .element("strong", "How good is it?")
          .element("p", String.join(" ", quality))
          .raw("</div>\n");
    }
    String word = Objects.requireNonNullElse(summary.verdict(), "");
    html.raw("<div class=\"verdict ").raw(Markup.escape(word)).raw("\">");
    html.element(
        "strong",
        "Did the privileged columns help? "
            + VERDICTS.getOrDefault(word, "Not compared")
            + (summary.details().containsKey("assumesSelection")
                ? ", if they decided which rows got a label"
                : ""));
    html.element("p", summary.explanation());
    Headline.teacher(summary).ifPresent(sentence -> html.element("p", sentence));
    html.raw("</div>\n");
  }

  private void warnings() {
    if (!summary.warnings().isEmpty()) {
      html.element("h2", "Warnings");
      html.raw("<ul>");
      summary.warnings().forEach(warning -> html.element("li", warning));
      html.raw("</ul>\n");
    }
  }

  private void comparison(Summary.HeldOut errors) {
    html.element("h2", "The comparison");
    html.note(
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
    html.raw(table.finish());

    html.note(
        "X are the columns that the model uses, and W the privileged ones. Two-Stage copies a"
            + " teacher that sees W. The placebo repeats this training with W shuffled, so a gain"
            + " that it shares did not come from W.");
    Phrases.caveats(summary).forEach(html::note);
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
    html.figure(
        "Held-out error against λ",
        "A small λ all but ignores W. A large λ trusts the teacher.",
        chart.inline());
  }

  private void chosen() {
    html.element("h2", "What the model is made of");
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
              value -> table.number(value == null ? "–" : Axis.label(Numbers.rounded(value, 4))));
    }
    html.raw(table.finish());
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
    html.raw(table.finish());
  }

  private void job(Summary.Job job) {
    html.element("h2", "How each column was read");
    html.note("The table was read as " + job.readAs() + ".");
    HtmlTable table = new HtmlTable("Column", "Role", "Read as", "#Missing");
    job.columns()
        .forEach(
            column ->
                table
                    .row(column.name())
                    .word(column.role())
                    .word(column.readAs())
                    .number(column.readAs().isEmpty() ? "" : Phrases.count(column.missing())));
    html.raw(table.finish());
    html.element("h2", "How to reproduce this run");
    html.element("pre", job.command());
  }
}
