package coupledml.learner.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.engine.data.Example;
import coupledml.engine.data.LabeledSample;
import coupledml.engine.data.Layout;
import coupledml.engine.data.SampleRows;
import coupledml.engine.select.Loss;
import coupledml.math.RowVector;
import coupledml.model.encoding.Block;
import coupledml.model.predictor.LinearPredictor;
import coupledml.model.predictor.Predictor;
import coupledml.model.predictor.TrendPredictor;
import coupledml.model.task.Regression;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Each row is one day from day 0, 1899-12-30, on. Its features are a birth date and the day itself.
 */
class TrendTest {
  private static final Layout TWO_DATES =
      new Layout(
          "sales",
          List.of("born", "day"),
          List.of(
              new Block("born", Block.Kind.TIME, 0, 1), new Block("day", Block.Kind.TIME, 1, 2)),
          List.of(),
          List.of(),
          List.of(),
          List.of(),
          false);

  private static List<Example> days(int count, IntToDoubleFunction label) {
    return IntStream.range(0, count)
        .mapToObj(
            day ->
                new Example(
                    RowVector.dense(-9000 - day, day), null, label.applyAsDouble(day), 1, 0))
        .toList();
  }

  /** Rises by 2 a day and, like a tree, stays flat past the last day of its rows. */
  private static Predictor fit(List<Example> rows) {
    double last = rows.stream().mapToDouble(row -> row.x().get(1)).max().orElseThrow();
    return new TrendPredictor(new LinearPredictor(0, new double[] {0, 2}), 1, last, 0);
  }

  private static Optional<Trend> trend(Layout layout, List<Example> rows, boolean mayCarry) {
    LabeledSample labeled = new LabeledSample(rows, new int[rows.size()], 1, true, false);
    return Trend.of(
        layout,
        new SampleRows(labeled, List.of(), true),
        Loss.of(new Regression()),
        mayCarry,
        earlier -> fit(earlier.labeled().rows()));
  }

  private static double onDay60(Trend trend, List<Example> rows) {
    return trend.applied(fit(rows), rows).predict(RowVector.dense(0, 60))[0];
  }

  @Test
  void aRiseThatTheLatestFifthBearsOutIsCarriedOn() {
    List<Example> rows = days(50, day -> 2 * day);
    Trend trend = trend(TWO_DATES, rows, true).orElseThrow();
    assertThat(trend.backtest().column()).isEqualTo("day");
    assertThat(trend.backtest().from()).isEqualTo("1900-02-08");
    assertThat(trend.backtest().rows()).isEqualTo(10);
    assertThat(trend.backtest().error()).isCloseTo(0, within(1e-9));
    assertThat(onDay60(trend, rows)).isCloseTo(120, within(1e-9));
  }

  @Test
  void aRiseThatHasEndedIsNotCarriedOn() {
    List<Example> rows = days(50, day -> 2 * Math.min(day, 39));
    Trend trend = trend(TWO_DATES, rows, true).orElseThrow();
    assertThat(trend.backtest().carried()).isFalse();
    assertThat(trend.backtest().error()).isZero();
    assertThat(onDay60(trend, rows)).isEqualTo(2 * 49);
  }

  @Test
  void aModelThatMustKeepItsFormReportsTheErrorOfStayingFlat() {
    Trend trend = trend(TWO_DATES, days(50, day -> 2 * day), false).orElseThrow();
    // The ten latest labels are missed by 2, 4, …, 20, whose squares have the mean 154 and the
    // sample variance 18,685.33.
    assertThat(trend.backtest().carried()).isFalse();
    assertThat(trend.backtest().error()).isCloseTo(154, within(1e-9));
    assertThat(trend.backtest().standardError()).isCloseTo(Math.sqrt(1868.533), within(1e-4));
  }

  @Test
  void aBacktestNeedsADateAndEightLatestLabels() {
    assertThat(trend(TWO_DATES, days(40, day -> day), true)).isPresent();
    assertThat(trend(TWO_DATES, days(35, day -> day), true)).isEmpty();
    assertThat(trend(Layout.numbered(2, 0), days(50, day -> day), true)).isEmpty();
  }
}
