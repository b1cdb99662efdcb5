package coupledml.engine.verdict;

import static org.assertj.core.api.Assertions.assertThat;

import coupledml.model.Summary;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HeavyTailsTest {
  private static final int TABLES = 300;
  private final Random random = new Random(0);

  /** A model that predicts 0 for these labels. */
  private static HeldOutRows errors(double[] labels) {
    return HeldOutRowsTest.rows(
        labels, new double[labels.length][1], Arrays.stream(labels).map(y -> 1).toArray(), 1);
  }

  private static HeldOutRows errors(int size, DoubleSupplier error) {
    return errors(DoubleStream.generate(error).limit(size).toArray());
  }

  @ParameterizedTest
  @CsvSource({"0.5,60", "0.75,60", "1,60", "1,300", "2,150"})
  void forALogNormalLabelTheIntervalCoversOrAWarningIsGiven(double sigma, int size) {
    double mean = Math.exp(sigma * sigma / 2);
    double truth = mean * Math.sqrt(Math.expm1(sigma * sigma));
    int honest = 0;
    for (int table = 0; table < TABLES; table++) {
      HeldOutRows rows = errors(size, () -> Math.exp(sigma * random.nextGaussian()) - mean);
      Summary.Estimate rmse = rows.quality().get("rmse");
      boolean covered = rmse.low() <= truth && truth <= rmse.high();
      honest += covered || !HeavyTails.warnings(rows).isEmpty() ? 1 : 0;
    }
    assertThat(honest).isGreaterThanOrEqualTo(TABLES * 9 / 10);
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 60, 300})
  void normalErrorsRarelyGetAWarning(int size) {
    assertThat(
            IntStream.range(0, TABLES)
                .filter(table -> !HeavyTails.warnings(errors(size, random::nextGaussian)).isEmpty())
                .count())
        .isLessThanOrEqualTo(TABLES / 50);
  }

  @Test
  void theWarningCountsTheRowsAndBlamesLabelsOnlyIfTheyAreLarge() {
    double[] labels = IntStream.range(0, 100).mapToDouble(i -> i < 3 ? 20 : i % 3 - 1).toArray();
    assertThat(HeavyTails.warnings(errors(labels)))
        .singleElement()
        .asString()
        .contains("A few large labels", "2 of the 100 held-out rows");
    assertThat(HeavyTails.warnings(errors(Arrays.stream(labels).map(y -> -y).toArray())))
        .singleElement()
        .asString()
        .startsWith("A few large errors");
    assertThat(HeavyTails.warnings(errors(new double[100]))).isEmpty();
  }
}
