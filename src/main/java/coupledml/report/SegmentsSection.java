package coupledml.report;

import coupledml.model.Summary;
import coupledml.model.encoding.Cells;
import coupledml.model.report.PopulationEstimate;
import coupledml.model.report.SegmentReport;
import coupledml.model.task.Metric;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;

/** The mean label and the model's quality in each segment of the table. */
record SegmentsSection(Page page, Summary summary) implements PageSection {
  private record Figure(String heading, Metric metric, DoubleFunction<String> format) {}

  /** With more figures, the table is too wide for a phone in any layout, and scrolls sideways. */
  private static final int MOST_FIGURES_ON_A_PHONE = 2;

  /** A figure is shown if any segment has it. */
  private static final List<Figure> FIGURES =
      List.of(
          new Figure("RMSE", Metric.RMSE, Headline::number),
          new Figure("MAE", Metric.MAE, Headline::number),
          new Figure("AUC", Metric.AUC, Headline::hundredths),
          new Figure("Accuracy", Metric.ACCURACY, Headline::percent),
          new Figure("Flagged", Metric.FLAGGED, Headline::percent),
          new Figure("False positives", Metric.FALSE_POSITIVE_RATE, Headline::percent),
          new Figure("False negatives", Metric.FALSE_NEGATIVE_RATE, Headline::percent));

  @Override
  public void write() {
    List<SegmentReport> segments = SegmentReport.SECTION.in(summary).orElse(List.of());
    if (segments.isEmpty()) {
      return;
    }
    List<Figure> figures =
        FIGURES.stream()
            .filter(
                figure ->
                    segments.stream()
                        .anyMatch(one -> one.quality().containsKey(figure.metric().key())))
            .toList();
    List<PopulationEstimate> overall = PopulationEstimate.SECTION.in(summary).orElse(List.of());
    int leading = overall.isEmpty() ? 0 : overall.indexOf(PopulationSection.leading(overall));
    List<String> headings =
        new ArrayList<>(
            List.of(
                "Segment",
                "#Rows",
                "#Labels",
                overall.size() > 1
                    ? "#Share of " + Cells.quote(overall.get(leading).name())
                    : "#Mean label"));
    figures.forEach(figure -> headings.add("#" + figure.heading()));
    HtmlTable table = new HtmlTable(headings.toArray(String[]::new));
    for (SegmentReport segment : segments) {
      table
          .row(segment.value())
          .number(Phrases.count(segment.rows()))
          .number(Phrases.count(segment.labeled()));
      if (segment.note() != null) {
        table.spanning(segment.note(), 1 + figures.size());
        continue;
      }
      table.estimate(
          segment.population().get(leading).interval(),
          PopulationSection.format(segment.population()));
      figures.forEach(
          figure -> table.estimate(segment.quality().get(figure.metric().key()), figure.format()));
    }
    page.element("h2", "By " + segments.get(0).column())
        .note(
            "Each figure has its 95% interval below it. Where two segments' intervals overlap"
                + " widely, the difference may be chance. The model's figures come from held-out"
                + " labels."
                + (figures.stream().anyMatch(figure -> figure.metric() == Metric.FLAGGED)
                    ? " False positives are a share of the rows that are not positive, and false"
                        + " negatives a share of those that are."
                    : ""))
        .raw(
            figures.size() <= MOST_FIGURES_ON_A_PHONE
                ? table.finishWithNamesAbove()
                : table.finish());
  }
}
