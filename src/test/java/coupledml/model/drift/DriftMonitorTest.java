package coupledml.model.drift;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.math.RowVector;
import coupledml.model.Prediction;
import coupledml.model.encoding.Block;
import coupledml.model.encoding.CategoryColumn;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.DateColumn;
import coupledml.model.encoding.Encoding;
import coupledml.model.encoding.LevelKind;
import coupledml.model.encoding.MissingValues;
import coupledml.model.encoding.NumberColumn;
import coupledml.model.encoding.Spelling;
import coupledml.model.encoding.TagsColumn;
import coupledml.model.encoding.VectorColumn;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;

class DriftMonitorTest {
  private static final int ROWS = 2000;
  private static final NumberColumn NUMBER = new NumberColumn("x", 0.01234567891);

  private final SplittableRandom random = new SplittableRandom(0);

  /** A model of one column, whose prediction is its first feature. */
  private static final class Model {
    final Encoding encoding;
    final DriftReference reference;
    final DriftMonitor monitor;

    Model(ColumnEncoding column, List<Object> cells) {
      this(column, cells, List.of());
    }

    Model(ColumnEncoding column, List<Object> cells, List<double[]> heldOut) {
      encoding = new Encoding(List.of(column), MissingValues.USUAL);
      List<RowVector> rows = cells.stream().map(this::encode).toList();
      List<Block> blocks = encoding.blocks();
      double[] fills = encode(null).toArray();
      reference =
          new DriftReference(
              new ReferenceBuilder(rows, rows.size(), encoding.slotNames(), fills)
                  .ofColumns(blocks),
              ReferenceBuilder.ofPredictions(
                  rows.stream().map(x -> new double[] {x.get(0)}).toList()),
              ReferenceBuilder.ofPredictions(heldOut));
      monitor = new DriftMonitor(reference, encoding.names(), encoding.slotNames(), List.of());
    }

    RowVector encode(Object cell) {
      return encoding.encode(new Object[] {cell});
    }

    DriftCounts count(List<Object> cells) {
      DriftCounts counts = monitor.newCounts();
      for (Object cell : cells) {
        RowVector x = encode(cell);
        counts.add(
            monitor.bins(column -> cell == null, x, new Prediction(x.get(0), null, Map.of())));
      }
      return counts;
    }

    ColumnDrift column(List<Object> cells) {
      return monitor.compare(count(cells), 1).get(0);
    }

    ColumnDrift prediction(List<Object> cells) {
      return monitor.compare(count(cells), 1).get(1);
    }
  }

  private static List<Object> cells(int rows, IntFunction<Object> cell) {
    return IntStream.range(0, rows).mapToObj(cell).toList();
  }

  private List<Object> normal(int rows, double mean, double deviation) {
    return cells(rows, i -> random.nextGaussian(mean, deviation));
  }

  @Test
  void theDistanceIsTheTotalVariationDistance() {
    ColumnDrift drift = new Model(NUMBER, normal(ROWS, 0, 1)).column(normal(20_000, 1, 1));
    double exact = 2 * new NormalDistribution().cumulativeProbability(0.5) - 1;
    assertThat(drift.distance()).isCloseTo(exact, within(0.03));
    assertThat(drift.alarm()).isTrue();
    assertThat(drift.change())
        .matches("\\d+% of the rows are above 0\\.\\d+, against \\d+% in training");
  }

  @Test
  void anAlarmNeedsBothSignificanceAndSize() {
    Model model = new Model(NUMBER, normal(ROWS, 0, 1));
    assertThat(model.column(normal(100_000, 0.15, 1)).alarm()).isFalse();
    ColumnDrift few = model.column(normal(8, 0.5, 1));
    assertThat(few.distance()).isGreaterThan(DriftMonitor.ALARM_RISE);
    assertThat(few.alarm()).isFalse();
    assertThat(model.column(List.of())).isEqualTo(new ColumnDrift("x", 0, false, ""));
  }

  @Test
  void segmentsShareTheChanceOfAFalseAlarm() {
    Model model = new Model(NUMBER, normal(ROWS, 0, 1));
    DriftCounts counts = model.count(cells(5, i -> 9.0));
    assertThat(model.monitor.compare(counts, 1).get(0).alarm()).isTrue();
    assertThat(model.monitor.compare(counts, 50).get(0).alarm()).isFalse();
  }

  @Test
  void mergedCountsEqualThoseOfAllTheRows() {
    Model model = new Model(NUMBER, normal(ROWS, 0, 1));
    List<Object> rows = normal(500, 0.5, 1);
    DriftCounts merged =
        model.count(rows.subList(100, 500)).merge(model.count(rows.subList(0, 100)));
    assertThat(merged.rows()).isEqualTo(500);
    assertThat(model.monitor.compare(merged, 1))
        .isEqualTo(model.monitor.compare(model.count(rows), 1));
  }

  @Test
  void missingValuesAreCountedAlthoughTrainingSawThemFilledIn() {
    Model model = new Model(NUMBER, cells(ROWS, i -> i % 5 == 0 ? null : random.nextGaussian()));
    assertThat(model.column(cells(ROWS, i -> i % 5 == 0 ? null : random.nextGaussian())).alarm())
        .isFalse();
    assertThat(model.column(cells(ROWS, i -> i % 10 > 0 ? null : random.nextGaussian())).change())
        .isEqualTo("90% of the rows are missing, against 20% in training");
  }

  @Test
  void aValueThatEqualsTheMeanIsNotTakenForMissing() {
    List<Object> cells = cells(300, i -> 1.0 + i % 3);
    assertThat(new Model(new NumberColumn("x", 2), cells).column(cells).distance()).isZero();
  }

  @Test
  void aColumnOfOneOrTwoValuesShowsAMoveToAnother() {
    assertThat(
            new Model(NUMBER, cells(ROWS, i -> i % 4 == 0 ? 60 : 36))
                .column(cells(99, i -> 60))
                .change())
        .isEqualTo("100% of the rows are above 50, against 25% in training");
    assertThat(new Model(NUMBER, cells(ROWS, i -> i < 2 ? 1 : 0)).column(cells(99, i -> 1)).alarm())
        .isTrue();
    assertThat(new Model(NUMBER, cells(ROWS, i -> 7)).column(cells(99, i -> 0)).alarm()).isTrue();
  }

  @Test
  void noBinHoldsFewerThanFiveRowsAndNoEdgeIsARowsValue() {
    for (int rows = 1; rows < 300; rows++) {
      int digits = rows % 4;
      List<Object> cells =
          cells(
              rows,
              i ->
                  i % 17 == 16
                      ? null
                      : Math.rint(random.nextExponential() * Math.pow(10, digits)) / 10);
      Histogram histogram = new Model(NUMBER, cells).reference.columns().get(0);
      assertThat(Arrays.stream(histogram.counts())).allMatch(count -> count == 0 || count >= 5);
      assertThat(histogram.edges()).isSorted().hasSizeLessThan(21);
      assertThat(Arrays.stream(histogram.edges())).noneMatch(new ArrayList<>(cells)::contains);
    }
  }

  @Test
  void aDateThatMovesOnRaisesNoAlarmButOneThatGoesMissingDoes() {
    DateColumn date =
        new DateColumn("day", Spelling.PLAIN, new double[] {44_000.123456789}, new int[0], null);
    LocalDate start = LocalDate.of(2020, 1, 1);
    Model model = new Model(date, cells(ROWS, i -> start.plusDays(i % 365)));
    List<Object> later = cells(ROWS, i -> start.plusDays(400 + i % 30));
    assertThat(model.monitor.compare(model.count(later), 1)).noneMatch(ColumnDrift::alarm);
    assertThat(model.prediction(later).change()).endsWith("has moved past its training range");
    assertThat(model.column(cells(ROWS, i -> i % 2 == 0 ? null : start)).alarm()).isTrue();
  }

  @Test
  void aRunningNumberRaisesNoAlarmButWholeAmountsDo() {
    assertThat(new Model(NUMBER, cells(ROWS, i -> i)).column(cells(ROWS, i -> ROWS + i)).alarm())
        .isFalse();
    assertThat(new Model(NUMBER, cells(ROWS, i -> 50 * i)).column(cells(ROWS, i -> i)).alarm())
        .isTrue();
  }

  @Test
  void unseenCategoriesRaiseAnAlarmOnlyAboveTheirUsualRate() {
    IntFunction<Object> zipf = i -> "c" + (int) Math.pow(5000, random.nextDouble());
    List<Object> cells = cells(500, zipf);
    List<String> levels = cells.stream().map(String::valueOf).distinct().sorted().toList();
    Model model =
        new Model(
            new CategoryColumn("c", LevelKind.CATEGORY, levels, new int[0], List.of()), cells);
    assertThat(model.column(cells(20_000, zipf)).alarm()).isFalse();
    assertThat(model.column(cells(200, i -> "new")).change())
        .startsWith("100% of the rows have a category that training seldom or never saw");
    assertThat(model.column(cells(200, i -> "c1")).change())
        .startsWith("100% of the rows are 'c1'");
  }

  @Test
  void aTagAndAVectorsEntryAreNamed() {
    Model tags =
        new Model(
            new TagsColumn("t", ";", List.of("a", "b"), new int[0]),
            cells(ROWS, i -> i % 5 == 0 ? "a;b" : "a"));
    assertThat(tags.column(cells(200, i -> "a;b")).change())
        .isEqualTo("100% of the rows have 'b', against 20% in training");

    IntFunction<Object> pair = i -> i % 3 == 0 ? null : random.doubles(2).toArray();
    Model vectors = new Model(new VectorColumn("v", 2), cells(ROWS, pair));
    assertThat(vectors.column(cells(ROWS, pair)).alarm()).isFalse();
    assertThat(vectors.column(cells(200, i -> new double[] {random.nextDouble(), 5})).change())
        .startsWith("100% of the rows have 'v[1]' above");
  }

  @Test
  void predictionsThatAreOnlyLessSpreadOutThanInSampleOnesRaiseNoAlarm() {
    List<Object> inSample = normal(ROWS, 0, 2);
    List<double[]> heldOut =
        normal(200, 0, 1).stream().map(value -> new double[] {(double) value}).toList();
    assertThat(new Model(NUMBER, inSample).prediction(normal(ROWS, 0, 1)).alarm()).isTrue();

    Model model = new Model(NUMBER, inSample, heldOut);
    assertThat(model.prediction(normal(ROWS, 0, 1)).alarm()).isFalse();
    assertThat(model.prediction(normal(ROWS, 1, 1)).alarm()).isTrue();
  }
}
