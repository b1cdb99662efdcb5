package coupledml.model.predictor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coupledml.math.RowVector;
import coupledml.model.PredictionInterval;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class IntervalsTest {
  private static Intervals of(int count, boolean nonNegative) {
    return new Intervals(
        IntStream.rangeClosed(1, count).mapToDouble(k -> k - (count + 1) / 2.0).toArray(),
        new Width(1, null, 0, 100, 0.1),
        nonNegative,
        false);
  }

  @Test
  void eachSideTakesItsConformalRankTimesTheWidth() {
    // Of 99 ratios from -49 to 49, the 5th and the 95th.
    assertThat(of(99, false).at(0.9).around(RowVector.dense(), 10))
        .isEqualTo(new PredictionInterval(-35, 55));
    assertThat(of(99, true).at(0.9).around(RowVector.dense(), 10))
        .isEqualTo(new PredictionInterval(0, 55));
    assertThat(of(99, true).at(0.9).around(RowVector.dense(), 110))
        .isEqualTo(new PredictionInterval(20, 200));
  }

  @Test
  void tooFewLabelsAreRefusedWithALevelThatWorks() {
    assertThat(of(19, false).at(0.9).above()).isEqualTo(9);
    assertThatThrownBy(() -> of(18, false).at(0.9))
        .hasMessageContaining("needs 19")
        .hasMessageContaining("at most 0.894");
    assertThat(of(18, false).supports(0.894)).isTrue();
    assertThatThrownBy(() -> of(99, false).at(90)).hasMessageContaining("between 0 and 1");
  }
}
