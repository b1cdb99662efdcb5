package coupledml.report;

import coupledml.Release;
import coupledml.engine.evaluation.ExpectedError;
import coupledml.model.Summary.Estimate;
import coupledml.model.drift.ColumnDrift;
import coupledml.model.encoding.LabelEncoding;
import coupledml.model.format.Json;
import coupledml.model.task.Metric;
import coupledml.model.task.Task;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What {@code evaluate} found in a table.
 *
 * @param segments empty unless the table was divided by a column
 * @param notes why some figures are absent
 */
public record EvaluationReport(
    Subject subject,
    Figures whole,
    List<Segment> segments,
    List<String> notes,
    List<String> warnings) {
  /** Metrics that are printed but left out of the JSON, which has the same keys as report.json. */
  private static final Set<Metric> NOT_IN_JSON = Set.of(Metric.MSE, Metric.BRIER);

  /**
   * The model that was evaluated.
   *
   * @param metrics the metrics of the whole table, in the order in which they are printed
   * @param inTraining the model's held-out quality, by the keys of report.json
   * @param comparedWith what the page calls the other model or column; null without a comparison
   */
  public record Subject(
      LabelEncoding label,
      Task task,
      double threshold,
      List<Metric> metrics,
      Map<String, Estimate> inTraining,
      @Nullable String comparedWith) {}

  /**
   * The figures of the whole table or of one segment.
   *
   * @param expected null without a kept teacher, or without W
   */
  public record Figures(
      long labeled,
      long unlabeled,
      Map<Metric, Estimate> quality,
      @Nullable Against against,
      List<ColumnDrift> drift,
      ExpectedError.@Nullable Result expected) {
    public boolean alarm() {
      return !drifted().isEmpty() || (expected != null && expected.alarm());
    }

    List<ColumnDrift> drifted() {
      return drift.stream().filter(ColumnDrift::alarm).toList();
    }
  }

  /**
   * The comparison with another model or a column of predictions.
   *
   * @param quality the metrics of the other predictions
   * @param difference the other predictions' squared error or Brier score minus the model's, paired
   *     row by row
   */
  public record Against(Map<Metric, Estimate> quality, Estimate difference, String verdict) {
    /**
     * Creates the comparison with its verdict. Without {@code enough} labels the verdict is
     * "unclear", because a few labels can agree by chance and give an interval that is far too
     * narrow.
     */
    public static Against of(Map<Metric, Estimate> quality, Estimate difference, boolean enough) {
      String verdict =
          difference.low() > 0 ? "better" : difference.high() < 0 ? "worse" : "unclear";
      return new Against(quality, difference, enough ? verdict : "unclear");
    }
  }

  /**
   * The rows that have one value in a column.
   *
   * @param isMonth whether the value is a month, such as 2025-03
   * @param classShares each class's share of the labels if there are three or more classes;
   *     otherwise empty
   * @param note why some figures are missing; null if none is
   */
  public record Segment(
      String column,
      String value,
      boolean isMonth,
      Figures figures,
      Map<String, Estimate> classShares,
      @Nullable String note) {}

  /** Whether the whole table or any segment raises an alarm. */
  public boolean anyAlarm() {
    return whole.alarm() || !segmentsWithAlarm().isEmpty();
  }

  List<Segment> segmentsWithAlarm() {
    return segments.stream().filter(segment -> segment.figures().alarm()).toList();
  }

  /** Returns the text of {@code evaluation.json}. */
  public String toJson() {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("generator", Release.NAME);
    json.putAll(json(whole));
    json.put("segments", segments.stream().map(EvaluationReport::json).toList());
    json.put("notes", notes);
    json.put("warnings", warnings);
    return Json.write(json);
  }

  private static Map<String, @Nullable Object> json(Segment segment) {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("column", segment.column());
    json.put("value", segment.value());
    json.putAll(json(segment.figures()));
    json.put("classShares", segment.classShares());
    json.put("note", segment.note());
    return json;
  }

  private static Map<String, @Nullable Object> json(Figures figures) {
    Map<String, Long> rows = new LinkedHashMap<>();
    rows.put("labeled", figures.labeled());
    rows.put("unlabeled", figures.unlabeled());
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("rows", rows);
    json.put("quality", byKey(figures.quality()));
    json.put("against", figures.against() == null ? null : json(figures.against()));
    json.put("drift", figures.drift());
    json.put("expected", figures.expected());
    json.put("alarm", figures.alarm());
    return json;
  }

  private static Map<String, Object> json(Against against) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("quality", byKey(against.quality()));
    json.put("difference", against.difference());
    json.put("verdict", against.verdict());
    return json;
  }

  private static Map<String, Estimate> byKey(Map<Metric, Estimate> quality) {
    Map<String, Estimate> json = new LinkedHashMap<>();
    quality.forEach(
        (metric, estimate) -> {
          if (!NOT_IN_JSON.contains(metric)) {
            json.put(metric.key(), estimate);
          }
        });
    return json;
  }
}
