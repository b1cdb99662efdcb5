package coupledml.job;

import static coupledml.engine.evaluation.EvaluatedRow.NO_SEGMENT;
import static java.util.Objects.requireNonNull;

import coupledml.BadInputException;
import coupledml.Option;
import coupledml.columns.Baseline;
import coupledml.columns.EvaluationTable;
import coupledml.columns.Segments;
import coupledml.engine.data.ColumnNames;
import coupledml.engine.evaluation.ConfidenceIntervals;
import coupledml.engine.evaluation.EvaluatedRow;
import coupledml.engine.evaluation.Evaluation;
import coupledml.engine.evaluation.Evaluator;
import coupledml.engine.evaluation.ExpectedError;
import coupledml.engine.verdict.SegmentFigures;
import coupledml.model.Summary.Estimate;
import coupledml.model.drift.ColumnDrift;
import coupledml.model.drift.DriftMonitor;
import coupledml.model.format.SavedModel;
import coupledml.model.format.TableModel;
import coupledml.model.report.TeacherCalibration;
import coupledml.model.task.Metric;
import coupledml.model.task.Task;
import coupledml.report.EvaluationReport.Against;
import coupledml.report.EvaluationReport.Figures;
import coupledml.report.EvaluationReport.Segment;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The figures of a scored table and of its segments. All the passes run in the constructor. */
final class EvaluationFigures {
  /**
   * With fewer labels, or labeled groups, a segment has no quality figures and a comparison has no
   * verdict.
   */
  static final int MIN_LABELS = SegmentFigures.MIN_LABELS;

  private static final List<Metric> AT_THRESHOLD =
      List.of(Metric.ACCURACY, Metric.PRECISION, Metric.RECALL);

  private final TableModel model;
  private final Task task;
  private final EvaluateOptions options;
  private final @Nullable DriftMonitor monitor;
  private final @Nullable TeacherCalibration calibration;
  private final SortedMap<Integer, SegmentTally> tallies;

  /** The number of labeled groups in each segment that has any; empty without groups. */
  private final Map<Integer, Long> labeledGroups;

  private final @Nullable Evaluation<Estimate> ours;
  private final @Nullable Evaluation<Estimate> theirs;

  /**
   * For three or more classes, one evaluation for each class, whose accuracy is that class's share
   * of the labels.
   */
  private final Map<String, Evaluation<Estimate>> classShares = new LinkedHashMap<>();

  EvaluationFigures(
      TableModel model,
      EvaluateOptions options,
      EvaluationTable table,
      ScoredRows rows,
      @Nullable TeacherCalibration calibration) {
    this.model = model;
    this.task = model.task();
    this.options = options;
    this.monitor = table.monitor();
    this.calibration = calibration;
    this.tallies = rows.tallies();
    if (tallies.isEmpty()) {
      throw BadInputException.of(
          "Every row has a weight of 0. Give %s a column with positive weights.", Option.WEIGHT);
    }
    Baseline baseline = table.baseline();
    boolean hasLabels = tally(NO_SEGMENT).labeled > 0;
    this.labeledGroups = options.group() == null ? Map.of() : rows.countGroups();
    List<Metric> metrics = new ArrayList<>(qualityMetrics());
    metrics.addAll(options.by() == null ? List.of() : segmentMetrics());
    metrics.addAll(baseline == null ? List.of() : List.of(Metric.GAIN));
    this.ours = hasLabels ? estimates(rows, row -> row, model.threshold(), metrics) : null;
    this.theirs =
        hasLabels && baseline != null
            ? estimates(
                rows,
                row -> withOutputs(row, requireNonNull(row.baseline())),
                baseline.threshold(),
                metricsOf(baseline))
            : null;
    if (hasLabels && options.by() != null && task.hasClasses() && !task.isBinary()) {
      measureClassShares(rows);
    }
  }

  /**
   * Measures each class's share with its interval, as the accuracy of a model that always predicts
   * that class.
   */
  private void measureClassShares(ScoredRows rows) {
    List<String> classes = model.encoding().label().classes();
    for (int k = 0; k < classes.size(); k++) {
      double[] always = task.truth(k);
      classShares.put(
          classes.get(k),
          estimates(
              rows, row -> withOutputs(row, always), model.threshold(), List.of(Metric.ACCURACY)));
    }
  }

  private Map<String, Estimate> classSharesIn(int segment) {
    Map<String, Estimate> shares = new LinkedHashMap<>();
    classShares.forEach(
        (name, all) ->
            shares.put(
                name,
                requireNonNull(
                    requireNonNull(all.segments().get(segment)).metrics().get(Metric.ACCURACY))));
    return shares;
  }

  private Evaluation<Estimate> estimates(
      ScoredRows rows, ScoredRows.Change change, double threshold, List<Metric> metrics) {
    return new Evaluator(task, threshold, metrics)
        .estimates(rows.labeled(change, options.group() != null), ConfidenceIntervals.NEW_ROWS);
  }

  /** Whether the whole table has enough labels for its intervals to be trusted. */
  boolean hasEnoughLabels() {
    return hasEnoughLabels(NO_SEGMENT);
  }

  private boolean hasEnoughLabels(int segment) {
    return labeledGroups.getOrDefault(segment, tally(segment).labeled) >= MIN_LABELS;
  }

  /** What {@link #MIN_LABELS} counts. */
  String labelsOrGroups() {
    return options.group() == null ? "labels" : "labeled groups";
  }

  private static EvaluatedRow withOutputs(EvaluatedRow row, double[] outputs) {
    return new EvaluatedRow(row.label(), outputs, row.weight())
        .inGroup(row.group())
        .inSegment(row.segment());
  }

  /** Returns the metrics that have their own line in the terminal. */
  List<Metric> printedMetrics() {
    Stream<Metric> ofIntervals =
        options.interval() == null ? Stream.of() : Stream.of(Metric.COVERAGE, Metric.MEAN_WIDTH);
    return Stream.concat(task.evaluationMetrics().stream(), ofIntervals).sorted().toList();
  }

  /** Returns the printed metrics, plus all those that report.json has. */
  private List<Metric> qualityMetrics() {
    return Stream.concat(printedMetrics().stream(), task.metrics().stream()).distinct().toList();
  }

  /**
   * Returns the extra metrics for segments. The mean label is left out for three or more classes,
   * where it has no meaning.
   */
  private List<Metric> segmentMetrics() {
    Stream<Metric> mean = task.classes() > 2 ? Stream.of() : Stream.of(Metric.MEAN_LABEL);
    return Stream.concat(mean, task.segmentMetrics().stream()).toList();
  }

  /**
   * Returns the metrics that apply to a baseline. It has no prediction intervals, and if it gives
   * only classes it has no AUC or log loss.
   */
  private List<Metric> metricsOf(Baseline baseline) {
    List<Metric> metrics = new ArrayList<>(qualityMetrics());
    metrics.removeAll(List.of(Metric.COVERAGE, Metric.MEAN_WIDTH));
    metrics.removeAll(baseline.namesClasses() ? List.of(Metric.LOG_LOSS, Metric.AUC) : List.of());
    return metrics;
  }

  /**
   * Returns the model's held-out quality from training. If the threshold was overridden, the
   * metrics that depend on it are left out.
   */
  Map<String, Estimate> inTraining(SavedModel saved) {
    Map<String, Estimate> quality = new LinkedHashMap<>(saved.summary().quality());
    if (model.threshold() != saved.model().threshold()) {
      AT_THRESHOLD.forEach(metric -> quality.remove(metric.key()));
    }
    return quality;
  }

  long withPrivileged() {
    return tally(NO_SEGMENT).withPrivileged;
  }

  Figures whole() {
    SegmentTally tally = tally(NO_SEGMENT);
    return new Figures(
        tally.labeled,
        tally.unlabeled,
        ours == null ? Map.of() : only(ours, qualityMetrics()::contains),
        against(ours, theirs),
        drift(tally),
        expected(tally));
  }

  /**
   * Returns the figures of the segments that have rows. They can raise alarms only if {@code
   * watched} is set.
   */
  List<Segment> segments(Segments segments, boolean watched) {
    List<String> names = segments.names();
    List<Segment> all = new ArrayList<>();
    for (int number : tallies.tailMap(0).keySet()) {
      SegmentTally tally = tally(number);
      boolean enough = hasEnoughLabels(number);
      Evaluation<Estimate> own = enough && ours != null ? ours.segments().get(number) : null;
      ExpectedError.Result expected = expected(tally);
      Figures figures =
          new Figures(
              tally.labeled,
              tally.unlabeled,
              own == null ? Map.of() : only(own, metric -> metric != Metric.GAIN),
              against(own, theirs == null ? null : theirs.segments().get(number)),
              drift(tally).stream()
                  .map(one -> watched && !isColumnOf(segments, one) ? one : withoutAlarm(one))
                  .toList(),
              watched || expected == null
                  ? expected
                  : new ExpectedError.Result(expected.errorRatio(), expected.bias(), false));
      String name = names.get(number);
      boolean isMonth = segments.kind() == Segments.Kind.MONTHS && name.matches("\\d{4}-\\d\\d");
      String note =
          enough || ours == null
              ? null
              : "Too few " + labelsOrGroups() + " (under " + MIN_LABELS + ").";
      all.add(
          new Segment(
              segments.column(),
              name,
              isMonth,
              figures,
              own == null ? Map.of() : classSharesIn(number),
              note));
    }
    return all;
  }

  private static boolean isColumnOf(Segments segments, ColumnDrift drift) {
    return ColumnNames.find(List.of(drift.column()), segments.column()) == 0;
  }

  private static ColumnDrift withoutAlarm(ColumnDrift drift) {
    return new ColumnDrift(drift.column(), drift.distance(), false, "");
  }

  private SegmentTally tally(int segment) {
    return requireNonNull(tallies.get(segment));
  }

  private static Map<Metric, Estimate> only(Evaluation<Estimate> all, Predicate<Metric> wanted) {
    Map<Metric, Estimate> kept = new LinkedHashMap<>(all.metrics());
    kept.keySet().removeIf(wanted.negate());
    return kept;
  }

  private @Nullable Against against(
      @Nullable Evaluation<Estimate> own, @Nullable Evaluation<Estimate> other) {
    return own == null || other == null
        ? null
        : Against.of(
            other.metrics(), requireNonNull(own.metrics().get(Metric.GAIN)), hasEnoughLabels());
  }

  /**
   * Tests a tally for drift. The false-alarm rate is shared among the whole table and all its
   * segments.
   */
  private List<ColumnDrift> drift(SegmentTally tally) {
    return monitor == null || tally.drift == null
        ? List.of()
        : monitor.compare(tally.drift, tallies.size());
  }

  private ExpectedError.@Nullable Result expected(SegmentTally tally) {
    return calibration == null ? null : tally.expected.result(calibration).orElse(null);
  }
}
