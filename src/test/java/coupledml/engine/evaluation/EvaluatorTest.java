package coupledml.engine.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.model.PredictionInterval;
import coupledml.model.Summary.Estimate;
import coupledml.model.task.BinaryRegression;
import coupledml.model.task.Classification;
import coupledml.model.task.Metric;
import coupledml.model.task.Regression;
import coupledml.model.task.Task;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The comments give the lines of scikit-learn or SciPy that computed the expected values. */
class EvaluatorTest {
  private static final double[] LABELS = {3, -0.5, 2, 7, 4.5, 1};
  private static final double[] PREDICTIONS = {2.5, 0, 2, 8, 3, 2.25};
  private static final double[] WEIGHTS = {1, 2, 1, 0.5, 3, 1};
  private static final double[] EVEN = {1, 1, 1, 1, 1, 1};
  private static final Task NUMBER = new Regression();
  private static final Task BINARY = new Classification(2);

  private static List<EvaluatedRow> rows(
      Task task, double[] labels, double[] targets, double[] weights) {
    return IntStream.range(0, labels.length)
        .mapToObj(
            i ->
                new EvaluatedRow(labels[i], task.outputsFor(new double[] {targets[i]}), weights[i]))
        .toList();
  }

  private static Map<Metric, Double> values(Task task, List<EvaluatedRow> rows) {
    return new Evaluator(task, 0.5, task.evaluationMetrics())
        .values(EvaluationRows.of(rows, false))
        .metrics();
  }

  private static void assertValues(Map<Metric, Double> found, double... expected) {
    assertThat(found.values().stream().mapToDouble(Double::doubleValue).toArray())
        .containsExactly(expected, within(1e-12));
  }

  private static double[] numbers(Estimate estimate) {
    return new double[] {estimate.estimate(), estimate.low(), estimate.high()};
  }

  @Test
  void theMetricsOfANumber() {
    // [f(y, p, sample_weight=w) for f in (mean_squared_error, root_mean_squared_error,
    //                                     mean_absolute_error, r2_score)]
    assertValues(
        values(NUMBER, rows(NUMBER, LABELS, PREDICTIONS, EVEN)),
        0.8854166666666666,
        0.9409658158863512,
        0.7916666666666666,
        0.8496462264150944);
    assertValues(
        values(NUMBER, rows(NUMBER, LABELS, PREDICTIONS, WEIGHTS)),
        1.125,
        1.0606601717798212,
        0.9117647058823529,
        0.7766231535554793);
  }

  @Test
  void aLargeMeanDoesNotSpoilR2() {
    List<EvaluatedRow> shifted =
        rows(
            NUMBER,
            Arrays.stream(LABELS).map(y -> y + 1e9).toArray(),
            Arrays.stream(PREDICTIONS).map(p -> p + 1e9).toArray(),
            WEIGHTS);
    assertThat(values(NUMBER, shifted).get(Metric.R2)).isCloseTo(0.7766231535554793, within(1e-7));
  }

  @Test
  void theMetricsOfTwoClassesWithATie() {
    // brier_score_loss(y, p), accuracy_score(y, p > 0.5), log_loss(y, p), roc_auc_score(y, p),
    // precision_score(y, p > 0.5) and recall_score(y, p > 0.5), each with sample_weight=w
    for (Task task : List.of(BINARY, new BinaryRegression())) {
      assertValues(
          values(
              task,
              rows(
                  task,
                  new double[] {0, 0, 1, 1, 0, 1},
                  new double[] {0.1, 0.4, 0.4, 0.8, 0.7, 0.6},
                  WEIGHTS)),
          0.2752941176470588,
          0.5294117647058824,
          0.7385433302899843,
          0.5333333333333333,
          0.3333333333333333,
          0.6);
    }
  }

  @Test
  void theMetricsOfThreeClasses() {
    double[] labels = {0, 1, 2, 2, 1, 0};
    double[][] probabilities = {
      {0.6, 0.3, 0.1},
      {0.3, 0.3, 0.4},
      {0.2, 0.2, 0.6},
      {0.5, 0.3, 0.2},
      {0.1, 0.7, 0.2},
      {0.3, 0.5, 0.2}
    };
    // brier_score_loss(y, p), accuracy_score(y, p.argmax(1)), log_loss(y, p) and
    // roc_auc_score(y, p, multi_class="ovr"), each with sample_weight=w
    assertValues(
        values(
            new Classification(3),
            IntStream.range(0, 6)
                .mapToObj(i -> new EvaluatedRow(labels[i], probabilities[i], WEIGHTS[i]))
                .toList()),
        0.43176470588235305,
        0.5882352941176471,
        0.7656839351227102,
        0.8313797313797314);
  }

  @Test
  void aMetricThatTheRowsLeaveUndefinedIsAbsent() {
    assertThat(values(NUMBER, rows(NUMBER, new double[] {0.1, 0.1, 0.1}, PREDICTIONS, WEIGHTS)))
        .containsOnlyKeys(Metric.MSE, Metric.RMSE, Metric.MAE);
    assertThat(values(BINARY, rows(BINARY, new double[2], new double[] {0.1, 0.2}, EVEN)))
        .containsOnlyKeys(Metric.BRIER, Metric.ACCURACY, Metric.LOG_LOSS);
    assertThat(values(NUMBER, rows(NUMBER, LABELS, PREDICTIONS, new double[6]))).isEmpty();
    assertThat(values(NUMBER, List.of())).isEmpty();
  }

  @Test
  void aLabelOnTheBoundIsCovered() {
    List<EvaluatedRow> rows =
        rows(NUMBER, LABELS, PREDICTIONS, EVEN).stream()
            .map(row -> row.withInterval(new PredictionInterval(1, 3)))
            .toList();
    assertValues(
        new Evaluator(NUMBER, Metric.COVERAGE, Metric.MEAN_WIDTH)
            .values(EvaluationRows.of(rows, false))
            .metrics(),
        0.5,
        2);
  }

  @Test
  void theGainHasAPairedIntervalInWhichAGroupCountsOnce() {
    List<EvaluatedRow> once = rows(NUMBER, LABELS, PREDICTIONS, EVEN);
    List<EvaluatedRow> thrice =
        IntStream.range(0, 18)
            .mapToObj(i -> once.get(i % 6).inGroup(i % 6).withBaseline(new double[] {3}))
            .toList();
    Evaluator evaluator = new Evaluator(NUMBER, Metric.GAIN);
    EvaluationRows grouped = EvaluationRows.of(thrice, true);

    Estimate gain =
        evaluator.estimates(grouped, ConfidenceIntervals.NEW_ROWS).metrics().get(Metric.GAIN);
    Estimate inflated =
        evaluator.estimates(grouped, ConfidenceIntervals.SHARED_FOLDS).metrics().get(Metric.GAIN);

    // scipy.stats.ttest_rel((y - 3) ** 2, (y - p) ** 2).confidence_interval()
    assertThat(numbers(gain))
        .containsExactly(new double[] {5.03125, -1.9948457827, 12.0573457827}, within(1e-7));
    assertThat(inflated.high() - inflated.low())
        .isCloseTo(Math.sqrt(2) * (gain.high() - gain.low()), within(1e-9));
  }

  @Test
  void labelsThatLackARareClassDoNotSettleTheGain() {
    EvaluatedRow negative =
        new EvaluatedRow(0, new double[] {0.9, 0.1}, 1).withBaseline(new double[] {0.98, 0.02});
    EvaluationRows rows = EvaluationRows.of(Collections.nCopies(20, negative), false);

    Estimate gain =
        new Evaluator(BINARY, Metric.GAIN)
            .estimates(rows, ConfidenceIntervals.NEW_ROWS)
            .metrics()
            .get(Metric.GAIN);

    // A positive label changes a row's gain by 0.16, and in a tie it has a chance of 0.06.
    double margin = 2.093024 * 0.16 * Math.sqrt(0.06 * 0.94 / 20);
    assertThat(numbers(gain))
        .containsExactly(new double[] {-0.0096, -0.0096 - margin, -0.0096 + margin}, within(1e-7));
  }

  @Test
  void aSegmentHasTheFiguresOfItsRowsAlone() {
    List<EvaluatedRow> first =
        rows(BINARY, new double[] {0, 1, 0, 1}, new double[] {0.2, 0.7, 0.6, 0.4}, WEIGHTS);
    List<EvaluatedRow> second =
        rows(BINARY, new double[] {1, 0, 1}, new double[] {0.9, 0.3, 0.2}, WEIGHTS);
    Evaluation<Estimate> both =
        estimates(
            Stream.concat(
                    first.stream().map(row -> row.inSegment(4)),
                    second.stream().map(row -> row.inSegment(0)))
                .toList());

    assertThat(both.segments()).containsOnlyKeys(0, 4);
    assertSame(both.segments().get(4), estimates(first));
    assertSame(both.segments().get(0), estimates(second));
    assertSame(both, estimates(Stream.concat(first.stream(), second.stream()).toList()));
  }

  private static Evaluation<Estimate> estimates(List<EvaluatedRow> rows) {
    return new Evaluator(BINARY, 0.5, BINARY.metrics())
        .estimates(EvaluationRows.of(rows, false), ConfidenceIntervals.NEW_ROWS);
  }

  /** Of the overall figures only. */
  static void assertSame(Evaluation<Estimate> found, Evaluation<Estimate> expected) {
    assertThat(found.rows()).isEqualTo(expected.rows());
    assertThat(found.metrics()).isNotEmpty().containsOnlyKeys(expected.metrics().keySet());
    found
        .metrics()
        .forEach(
            (metric, estimate) ->
                assertThat(numbers(estimate))
                    .as(metric.key())
                    .containsExactly(numbers(expected.metrics().get(metric)), within(1e-9)));
  }
}
