package coupledml.report;

import coupledml.engine.evaluation.ExpectedError;
import coupledml.model.Summary.Estimate;
import coupledml.model.drift.ColumnDrift;
import coupledml.model.encoding.Cells;
import coupledml.model.task.Metric;
import coupledml.report.EvaluationReport.Figures;
import coupledml.report.EvaluationReport.Segment;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The part of {@code evaluation.html} on the segments: plots if they are months, and tables. */
record EvaluationSegments(Page page, EvaluationReport report) implements PageSection {
  private static final int MOST_DRIFT_LINES = 4;

  /** A figure that each segment may have. */
  private record Measure(String name, Function<Figures, Optional<Estimate>> read) {
    static Measure of(String name, Metric metric) {
      return new Measure(name, figures -> Optional.ofNullable(figures.quality().get(metric)));
    }

    Optional<Estimate> in(Segment segment) {
      return read.apply(segment.figures());
    }
  }

  private static final Measure ERROR_RATIO =
      new Measure(
          "Expected error ratio",
          figures -> Optional.ofNullable(figures.expected()).map(ExpectedError.Result::errorRatio));
  private static final Measure BIAS =
      new Measure(
          "Expected bias",
          figures -> Optional.ofNullable(figures.expected()).map(ExpectedError.Result::bias));
  private static final Measure DIFFERENCE =
      new Measure(
          "Gain over the other",
          figures ->
              Optional.ofNullable(figures.against()).map(EvaluationReport.Against::difference));
  private static final Measure MEAN_LABEL = Measure.of("Mean label", Metric.MEAN_LABEL);

  @Override
  public void write() {
    if (report.segments().isEmpty()) {
      return;
    }
    page.element("h2", "By " + Cells.quote(report.segments().get(0).column()));
    Metric main = EvaluationPhrases.mainMetric(report.subject().task());
    Measure quality = Measure.of(main.title(), main);
    if (months().size() > 1) {
      page.grid(() -> plots(quality, report.subject().inTraining().get(main.key())));
    }
    alarmTable();
    table("Quality", List.of(quality, MEAN_LABEL, DIFFERENCE));
    table(
        "At the threshold",
        List.of(
            Measure.of("Flagged", Metric.FLAGGED),
            Measure.of("False-positive rate", Metric.FALSE_POSITIVE_RATE),
            Measure.of("False-negative rate", Metric.FALSE_NEGATIVE_RATE)));
    classShares();
    table("Expected without labels", List.of(ERROR_RATIO, BIAS));
  }

  private void classShares() {
    List<Segment> shown =
        report.segments().stream().filter(segment -> !segment.classShares().isEmpty()).toList();
    if (shown.isEmpty()) {
      return;
    }
    Stream<String> classes = shown.get(0).classShares().keySet().stream().map(name -> "#" + name);
    HtmlTable table =
        new HtmlTable(Stream.concat(Stream.of("Value"), classes).toArray(String[]::new));
    for (Segment segment : shown) {
      table.row(segment.value());
      segment.classShares().values().forEach(share -> table.estimate(share, Headline::percent));
    }
    page.figure("Each class's share of the labels", "", table.finish());
  }

  private void alarmTable() {
    HtmlTable table = new HtmlTable("Value", "#Rows", "#Labels", "Remarks");
    for (Segment segment : report.segments()) {
      Figures figures = segment.figures();
      String alarm = figures.alarm() ? "Alarm: " + EvaluationPhrases.causes(figures) + ". " : "";
      table
          .row(segment.value())
          .number(Phrases.count(figures.labeled() + figures.unlabeled()))
          .number(Phrases.count(figures.labeled()))
          .word(alarm + Objects.requireNonNullElse(segment.note(), ""));
    }
    page.figure("Rows and alarms", "", table.finish());
  }

  /** Writes a table of the wanted measures, leaving out those that no segment has. */
  private void table(String heading, List<Measure> wanted) {
    List<Measure> measures =
        wanted.stream().filter(measure -> !having(report.segments(), measure).isEmpty()).toList();
    if (measures.isEmpty()) {
      return;
    }
    List<String> headings = new ArrayList<>(List.of("Value"));
    measures.forEach(measure -> headings.add("#" + measure.name()));
    HtmlTable table = new HtmlTable(headings.toArray(String[]::new));
    for (Segment segment : report.segments()) {
      table.row(segment.value());
      measures.forEach(
          measure -> table.estimate(measure.in(segment).orElse(null), Headline::number));
    }
    page.figure(heading, "", table.finish());
  }

  private static List<Segment> having(List<Segment> segments, Measure measure) {
    return segments.stream().filter(segment -> measure.in(segment).isPresent()).toList();
  }

  private List<Segment> months() {
    return report.segments().stream().filter(Segment::isMonth).toList();
  }

  private void plots(Measure quality, @Nullable Estimate inTraining) {
    plot(quality, inTraining == null ? Map.of() : Map.of("In training", inTraining.estimate()));
    plot(MEAN_LABEL, Map.of());
    plot(DIFFERENCE, Map.of("No difference", 0.0));
    Map<String, Double> ratios = new LinkedHashMap<>();
    ratios.put("In training", 1.0);
    ratios.put("Alarm level", ExpectedError.ALARM_RATIO);
    plot(ERROR_RATIO, ratios);
    plot(BIAS, Map.of("No bias", 0.0));
    driftPlot();
  }

  private void plot(Measure measure, Map<String, Double> levels) {
    List<Segment> shown = having(months(), measure);
    if (shown.isEmpty()) {
      return;
    }
    List<Estimate> figures = shown.stream().map(month -> measure.in(month).orElseThrow()).toList();
    Chart chart =
        overTime(measure.name())
            .estimates(
                "With 95% interval",
                each(shown, this::position),
                each(figures, Estimate::estimate),
                each(figures, Estimate::low),
                each(figures, Estimate::high));
    levels.forEach(chart::level);
    page.figure(measure.name(), "", chart.inline());
  }

  /**
   * Plots the columns with the largest drift in any month. A column has the same position in every
   * month's list.
   */
  private void driftPlot() {
    List<Segment> shown =
        months().stream().filter(month -> !month.figures().drift().isEmpty()).toList();
    if (shown.isEmpty()) {
      return;
    }
    List<ColumnDrift> columns = shown.get(0).figures().drift();
    List<Map.Entry<String, double[]>> lines = new ArrayList<>();
    for (int j = 0; j < columns.size(); j++) {
      int column = j;
      // Skip the column that defines the months, since it always differs between them.
      if (!columns.get(j).column().equals(shown.get(0).column())) {
        lines.add(
            Map.entry(
                columns.get(j).column(),
                each(shown, month -> month.figures().drift().get(column).distance())));
      }
    }
    lines.sort((a, b) -> Double.compare(largest(b.getValue()), largest(a.getValue())));
    Chart chart = overTime("Distance from training");
    lines.stream()
        .limit(MOST_DRIFT_LINES)
        .forEach(line -> chart.line(line.getKey(), each(shown, this::position), line.getValue()));
    page.figure("Largest drift", "", chart.inline());
  }

  private static double largest(double[] values) {
    return Arrays.stream(values).max().orElse(0);
  }

  /** A chart whose axis spans all the months, so that the plots line up. */
  private Chart overTime(String name) {
    List<Segment> months = months();
    YearMonth first = YearMonth.parse(months.get(0).value());
    return new Chart(name + " by month", "Month", name)
        .steps(
            (int) position(months.get(months.size() - 1)),
            step -> first.plusMonths(step).toString());
  }

  /**
   * Returns the number of months since the first one, so that a month without rows leaves a gap in
   * the plot.
   */
  private double position(Segment month) {
    return (double)
        ChronoUnit.MONTHS.between(
            YearMonth.parse(months().get(0).value()), YearMonth.parse(month.value()));
  }

  private static <T> double[] each(List<T> items, ToDoubleFunction<T> value) {
    return items.stream().mapToDouble(value).toArray();
  }
}
