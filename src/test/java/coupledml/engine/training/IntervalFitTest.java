package coupledml.engine.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.engine.data.Example;
import coupledml.engine.data.LabelRange;
import coupledml.engine.data.LabeledSample;
import coupledml.engine.verdict.HeldOutRows;
import coupledml.math.RowVector;
import coupledml.model.predictor.Intervals;
import coupledml.model.task.Regression;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class IntervalFitTest {
  private static Intervals fit(double[] predictions, double[] residuals, double[] weights) {
    List<Example> rows =
        IntStream.range(0, predictions.length)
            .mapToObj(
                i -> new Example(RowVector.dense(), null, predictions[i] + residuals[i], 1, 0))
            .toList();
    return IntervalFit.of(
        new HeldOutRows(
            new Regression(),
            new LabeledSample(rows, new int[rows.size()], 1, true, false),
            Arrays.stream(predictions).mapToObj(p -> new double[] {p}).toArray(double[][]::new),
            weights,
            0.5),
        new TypicalRows(List.of(), List.of()),
        null,
        LabelRange.ANY);
  }

  /** Twenty rows that are predicted as 0 and twenty as 2, each missed by this much either way. */
  private static Intervals fit(double missAtZero, double missAtTwo) {
    return fit(
        IntStream.range(0, 40).mapToDouble(i -> i < 20 ? 0 : 2).toArray(),
        IntStream.range(0, 40)
            .mapToDouble(i -> (i < 20 ? missAtZero : missAtTwo) * (i % 2 == 0 ? 1 : -1))
            .toArray(),
        IntStream.range(0, 40).mapToDouble(i -> 1).toArray());
  }

  @Test
  void theWidthIsLeastSquaresPulledTowardThePrior() {
    // The misses over their mean are 0.5 and 1.5. With ten rows' worth of the prior (0.9, 0.1), the
    // normal equations are 50a + 40c = 49 and 40a + 90c = 61.
    Intervals intervals = fit(1, 3);

    assertThat(intervals.width().constant()).isCloseTo(197.0 / 290, within(1e-9));
    assertThat(intervals.width().levelWeight()).isCloseTo(109.0 / 290, within(1e-9));
    assertThat(intervals.ratios()).hasSize(40).isSorted();
    assertThat(intervals.ratios()[39]).isCloseTo(3 / (415.0 / 290), within(1e-6));
  }

  @Test
  void theWidthNeverFallsAsThePredictionRises() {
    // Least squares would make c negative. With c = 0 the first equation is 50a = 49.
    Intervals intervals = fit(3, 1);

    assertThat(intervals.width().levelWeight()).isZero();
    assertThat(intervals.width().constant()).isCloseTo(0.98, within(1e-9));
  }

  @Test
  void theRatiosAreWeightedQuantiles() {
    // The weight of 10 is cut at 2, 4, 6 and 8. The width is (9 + 4) / (10 + 4) in every row.
    Intervals intervals = fit(new double[4], new double[] {4, -1, 2, 1}, new double[] {7, 1, 1, 1});

    assertThat(Arrays.stream(intervals.ratios()).map(ratio -> ratio * 13 / 14).toArray())
        .containsExactly(new double[] {1, 4, 4, 4}, within(1e-6));
  }
}
