package coupledml.engine.stack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.engine.data.Example;
import coupledml.engine.data.Layout;
import coupledml.math.RowVector;
import coupledml.model.task.Regression;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Each of 100 rows holds a constant and one wide block of levels. Row i is in fold i mod 5. */
class TargetEncodingTest {
  private static final int ROWS = 100;

  private static RowVector row(int level, int levels) {
    return new RowVector(1 + levels, new int[] {0, 1 + level}, new double[] {7, 1});
  }

  private static TargetEncoding encode(
      int levels, IntUnaryOperator level, IntToDoubleFunction target) {
    List<Example> rows =
        IntStream.range(0, ROWS)
            .mapToObj(i -> new Example(row(level.applyAsInt(i), levels), null, Double.NaN, 1, 0))
            .toList();
    return TargetEncoding.of(
        List.of(new Compression.Shape(1, 1, List.of(levels))),
        Features.of(
            rows.stream().map(row -> row.withX(row.x().leading(1))).toList(),
            Layout.numbered(1, 0)),
        new Regression(),
        rows,
        IntStream.range(0, ROWS).mapToObj(i -> new double[] {target.applyAsDouble(i)}).toList());
  }

  /**
   * Two levels lie 1 above and below the mean of 10. Their rows in fold 0 lie 2 above and below.
   */
  private static TargetEncoding twoLevels() {
    return encode(2, i -> i % 2, i -> 10 + (i % 2 == 0 ? 1 : -1) * (i % 5 == 0 ? 2 : 1));
  }

  /**
   * The mean of a level in 80 training rows is shrunk by 80 / (80 + penalty). The penalties 8 and
   * 1.5 predict equally well here, up to a factor, so either may be chosen.
   */
  private static double shrinkage(TargetEncoding encoding) {
    return encoding.rows().get(0).x().get(1) < 0.95 ? 80 / 88.0 : 80 / 81.5;
  }

  @Test
  void aTrainingRowGetsTheShrunkenMeanOfItsLevelInTheOtherFolds() {
    TargetEncoding encoding = twoLevels();
    for (int i = 0; i < ROWS; i++) {
      double meanElsewhere = (i % 2 == 0 ? 1 : -1) * (i % 5 == 0 ? 1 : 1.25);
      assertThat(encoding.rows().get(i).x().toArray())
          .as("row %d", i)
          .containsExactly(new double[] {7, shrinkage(encoding) * meanElsewhere}, within(1e-6));
    }
  }

  @Test
  void aNewRowGetsTheAverageOverTheFoldsAndAnUnseenLevelGetsZero() {
    TargetEncoding encoding = twoLevels();
    assertThat(encoding.transform().apply(row(1, 2)).toArray())
        .containsExactly(new double[] {7, shrinkage(encoding) * -1.2}, within(1e-6));
    assertThat(encoding.transform().apply(RowVector.dense(7, 0, 0)).toArray())
        .containsExactly(new double[] {7, 0}, within(1e-6));
  }

  @Test
  void anIdentifierGetsNoColumn() {
    TargetEncoding encoding = encode(ROWS, i -> i, i -> i);
    assertThat(encoding.features().size()).isEqualTo(1);
    assertThat(encoding.transform().apply(row(3, ROWS)).toArray()).containsExactly(7);
  }

  @Test
  void aBlockGetsAColumnOnlyIfItSavesTheErrorsOfMoreThanSixRows() {
    // Noise of ±1 cancels in each level and fold, so an effect of ±e saves 100·e²/(1 + e²) rows.
    assertThat(columnsWithEffect(0.24)).as("5.4 rows").isEqualTo(1);
    assertThat(columnsWithEffect(0.27)).as("6.8 rows").isEqualTo(2);
  }

  private static int columnsWithEffect(double effect) {
    return encode(2, i -> i % 2, i -> (i % 2 == 0 ? effect : -effect) + (i < ROWS / 2 ? 1 : -1))
        .features()
        .size();
  }
}
