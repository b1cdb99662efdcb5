package coupledml.report;

import coupledml.Release;
import coupledml.engine.evaluation.ExpectedError;
import coupledml.model.drift.ColumnDrift;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.Numbers;
import coupledml.report.EvaluationReport.Against;
import coupledml.report.EvaluationReport.Figures;
import coupledml.report.EvaluationReport.Subject;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** Writes {@code evaluation.html}. */
public final class EvaluationPage {
  private static final int MOST_DRIFT_ROWS = 25;

  /**
   * Maps each verdict to the CSS class that colours the corresponding verdict in {@code
   * report.html}.
   */
  private static final Map<String, String> TONES =
      Map.of("better", "helped", "unclear", "unclear", "worse", "did-not-help");

  private static final Map<String, String> ANSWERS =
      Map.of("better", "Yes", "unclear", "Unclear", "worse", "No");

  private final Page page;
  private final EvaluationReport report;
  private final Subject subject;
  private final Figures whole;

  private EvaluationPage(Page page, EvaluationReport report) {
    this.page = page;
    this.report = report;
    this.subject = report.subject();
    this.whole = report.whole();
  }

  public static String of(EvaluationReport report) {
    return Page.of(
        "Evaluation of the model of " + report.subject().label().name(),
        Release.NAME,
        page -> new EvaluationPage(page, report).write());
  }

  private void write() {
    alarms();
    comparison();
    page.note(rows());
    report.notes().forEach(page::note);
    warnings();
    quality();
    expected();
    new EvaluationSegments(page, report).write();
    drift();
  }

  private void panel(String tone, String heading, List<String> sentences) {
    page.raw("<div class=\"verdict " + tone + "\">").element("strong", heading);
    sentences.forEach(sentence -> page.element("p", sentence));
    page.raw("</div>\n");
  }

  private void alarms() {
    if (report.anyAlarm()) {
      panel("did-not-help", "Alarm", EvaluationPhrases.alarms(report));
    } else if (EvaluationPhrases.isMonitored(report)) {
      panel("", "No alarm was raised", List.of(EvaluationPhrases.NO_GUARANTEE));
    }
  }

  private void comparison() {
    Against against = whole.against();
    if (against != null) {
      panel(
          TONES.getOrDefault(against.verdict(), ""),
          "Is the model better than the other? " + ANSWERS.get(against.verdict()),
          List.of(EvaluationPhrases.comparison(report, against)));
    }
  }

  private String rows() {
    String rows =
        "The table has "
            + Phrases.count(whole.labeled())
            + " labeled and "
            + Phrases.count(whole.unlabeled())
            + " unlabeled rows.";
    return subject.task().isBinary()
        ? rows
            + " A row is flagged as "
            + Cells.quote(subject.label().classes().get(1))
            + " above a probability of "
            + Numbers.format(subject.threshold())
            + "."
        : rows;
  }

  private void warnings() {
    if (!report.warnings().isEmpty()) {
      page.element("h2", "Warnings").raw("<ul>");
      report.warnings().forEach(warning -> page.element("li", warning));
      page.raw("</ul>\n");
    }
  }

  private void quality() {
    if (whole.quality().isEmpty()) {
      return;
    }
    Against against = whole.against();
    List<String> headings = new ArrayList<>(List.of("Metric", "#This table", "#In training"));
    if (against != null) {
      headings.add("#The other");
    }
    HtmlTable table = new HtmlTable(headings.toArray(String[]::new));
    whole
        .quality()
        .forEach(
            (metric, value) -> {
              table.row(metric.title()).estimate(value, Headline::number);
              table.estimate(subject.inTraining().get(metric.key()), Headline::number);
              if (against != null) {
                table.estimate(against.quality().get(metric), Headline::number);
              }
            });
    page.element("h2", "Quality on the labeled rows")
        .note(
            "Each figure has its 95% interval below it. The figures for training were measured on"
                + " held-out rows.")
        .raw(table.finish());
  }

  private void expected() {
    ExpectedError.Result expected = whole.expected();
    if (expected != null) {
      page.element("h2", "Expected error, without labels")
          .element("p", EvaluationPhrases.expected(subject.task(), expected))
          .note(
              "An alarm is raised if this ratio is above "
                  + Numbers.format(ExpectedError.ALARM_RATIO)
                  + " and its whole interval is above 1. The teacher cannot notice a change in the"
                  + " label that the columns do not reflect.");
    }
  }

  private void drift() {
    if (whole.drift().isEmpty()) {
      return;
    }
    HtmlTable table = new HtmlTable("Column", "#Distance", "");
    whole.drift().stream()
        .sorted(
            Comparator.comparing(ColumnDrift::alarm)
                .thenComparing(ColumnDrift::distance)
                .reversed())
        .limit(MOST_DRIFT_ROWS)
        .forEach(
            drift ->
                table
                    .row(drift.column())
                    .number(EvaluationPhrases.distance(drift.distance()))
                    .bar(drift.distance(), 1, drift.alarm() ? "negative" : ""));
    int hidden = whole.drift().size() - MOST_DRIFT_ROWS;
    page.element("h2", "Drift since training")
        .note(
            "The distance is the share of the rows that would have to change for a column to be"
                + " distributed as in training. An alarm is raised if a change is both large and"
                + " statistically significant."
                + (hidden > 0 ? " " + hidden + " more columns are in evaluation.json." : ""))
        .raw("<ul>");
    whole.drifted().stream()
        .limit(MOST_DRIFT_ROWS)
        .forEach(
            drift ->
                page.element(
                    "li",
                    "Alarm for " + Cells.quote(drift.column()) + ": " + drift.change() + "."));
    page.raw("</ul>\n").raw(table.finish());
  }
}
