package coupledml.engine.tree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import coupledml.engine.data.Example;
import coupledml.engine.data.Layout;
import coupledml.math.RowVector;
import coupledml.math.Softmax;
import coupledml.model.predictor.ForestPredictor;
import coupledml.model.predictor.Predictor;
import coupledml.testing.Generated;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class BoosterTest {
  private static Booster.Rows binned(List<Example> rows, Bins bins) {
    return new Booster.Rows(
        bins.binned(rows.stream().map(row -> row.x().toArray()).toArray(double[][]::new)),
        rows.stream().mapToDouble(Example::label).toArray(),
        rows.stream().mapToDouble(Example::weight).toArray());
  }

  private static Bins bins(List<Example> rows) {
    return Bins.of(
        rows.stream().map(row -> row.withW(null)).toList(),
        Layout.numbered(rows.get(0).x().size(), 0));
  }

  /** The least weighted squared error of two leaves, over every column and cut. */
  private static double bestStump(List<Example> rows) {
    return IntStream.range(0, rows.get(0).x().size())
        .boxed()
        .flatMapToDouble(
            j ->
                rows.stream()
                    .mapToDouble(
                        cut ->
                            rows.stream()
                                .collect(
                                    Collectors.partitioningBy(
                                        row -> row.x().get(j) <= cut.x().get(j)))
                                .values()
                                .stream()
                                .map(Example::labels)
                                .mapToDouble(side -> side.weight() * side.variance(0))
                                .sum()))
        .min()
        .orElseThrow();
  }

  private static double error(Predictor f, List<Example> rows) {
    return rows.stream()
        .mapToDouble(row -> row.weight() * Math.pow(f.predict(row.x())[0] - row.label(), 2))
        .sum();
  }

  @Property(tries = 30, seed = "1")
  void oneFullStepIsTheBestStump(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 19) int columns) {
    List<Example> rows = Generated.rows(seed, 40, 0, columns, 1, 3, 1);
    Predictor stump =
        new Booster(
                bins(rows),
                binned(rows, bins(rows)),
                false,
                Booster.Settings.DEFAULTS.withRounds(1).withRate(1).withLeaves(2).withLeafRows(1))
            .fit();
    assertThat(error(stump, rows)).isCloseTo(bestStump(rows), withinPercentage(1e-4));
  }

  @Test
  void withALeafForEachRowOneStepFitsThemAll() {
    List<Example> rows = Generated.rows(1, 60, 0, 11, 1, 3, 1);
    assertThat(
            error(
                new Booster(
                        bins(rows),
                        binned(rows, bins(rows)),
                        false,
                        Booster.Settings.DEFAULTS
                            .withRounds(1)
                            .withRate(1)
                            .withLeaves(60)
                            .withLeafRows(1))
                    .fit(),
                rows))
        .isLessThan(1e-8);
  }

  @Test
  void crossEntropyReachesTheWeightedMeanOfSoftLabels() {
    List<Example> rows =
        IntStream.range(0, 80)
            .mapToObj(
                i ->
                    new Example(
                        RowVector.dense(i % 2),
                        null,
                        i % 2 == 0 ? 0.9 : i % 4 == 1 ? 0.1 : 0.5,
                        i % 4 == 1 ? 3 : 1,
                        0))
            .toList();
    Predictor f =
        new Booster(
                bins(rows),
                binned(rows, bins(rows)),
                true,
                Booster.Settings.DEFAULTS
                    .withRounds(50)
                    .withRate(0.5)
                    .withLeaves(2)
                    .withLeafRows(1))
            .fit();
    assertThat(
            DoubleStream.of(0, 1)
                .map(x -> Softmax.sigmoid(f.predict(RowVector.dense(x))[0]))
                .toArray())
        .containsExactly(new double[] {0.9, 0.2}, within(1e-6));
  }

  @Test
  void stoppingEarlyKeepsTheRoundThatOtherRowsLikeBest() {
    List<Example> rows = Generated.rows(1, 200, 0, 3, 1, 0, 1);
    List<Example> others = Generated.rows(2, 200, 0, 3, 1, 0, 1);
    Bins bins = bins(rows);
    Booster.Settings settings =
        Booster.Settings.DEFAULTS
            .withRounds(40)
            .withRate(0.3)
            .withLeaves(8)
            .withLeafRows(2)
            .withRidge(1)
            .withColumnShare(0.7)
            .withRowShare(0.7);
    double least =
        IntStream.rangeClosed(0, 40)
            .mapToDouble(
                rounds ->
                    error(
                        new Booster(bins, binned(rows, bins), false, settings.withRounds(rounds))
                            .fit(),
                        others))
            .min()
            .orElseThrow();
    ForestPredictor stopped =
        new Booster(bins, binned(rows, bins), false, settings).fit(binned(others, bins), 40);
    assertThat(error(stopped, others)).isCloseTo(least, within(1e-9));
    assertThat(stopped.trees()).hasSizeBetween(3, 30);
  }
}
