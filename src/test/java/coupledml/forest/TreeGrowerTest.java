package coupledml.forest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.math.RowVector;
import coupledml.model.predictor.ForestPredictor;
import coupledml.solve.Terms;
import coupledml.testing.Generated;
import coupledml.views.Example;
import coupledml.views.Layout;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class TreeGrowerTest {

  private static List<Example> friedman(long seed, int count, double tenthWeight) {
    Random random = new Random(seed);
    return IntStream.range(0, count)
        .mapToObj(
            i -> {
              double[] x = random.doubles(9).toArray();
              return new Example(
                  RowVector.dense(x),
                  null,
                  10 * Math.sin(Math.PI * x[0] * x[1])
                      + 10 * x[2]
                      + 5 * x[3]
                      + random.nextGaussian(),
                  i % 10 == 0 ? tenthWeight : 1,
                  0);
            })
        .toList();
  }

  private static ForestPredictor grow(List<Example> rows, ForestSettings settings) {
    Bins bins = Bins.of(rows, Layout.numbered(rows.get(0).x().size(), 0));
    return new BinnedSides(
            new Nursery.Local(BinnedTable.of(rows, bins)),
            Terms.LABELS_ALONE,
            new BitSet(),
            settings,
            settings)
        .fitStudent(null)
        .unbinned(bins);
  }

  @Property(tries = 30, seed = "1")
  void theBestSplitIsThatOfBruteForce(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    byte[] bins = new byte[40];
    random.nextBytes(bins);
    double[] weights = random.doubles(40, -4, 6).map(power -> Math.pow(10, power)).toArray();
    double[] targets = random.doubles(40).toArray();
    double[] sums = IntStream.range(0, 40).mapToDouble(i -> weights[i] * targets[i]).toArray();
    ToDoubleFunction<int[]> error =
        rows -> {
          double mean =
              Arrays.stream(rows).mapToDouble(i -> sums[i]).sum()
                  / Arrays.stream(rows).mapToDouble(i -> weights[i]).sum();
          return rows.length < 4
              ? Double.POSITIVE_INFINITY
              : Arrays.stream(rows)
                  .mapToDouble(i -> weights[i] * Math.pow(targets[i] - mean, 2))
                  .sum();
        };
    IntToDoubleFunction after =
        cut ->
            error.applyAsDouble(
                    IntStream.range(0, 40).filter(i -> (bins[i] & 0xFF) <= cut).toArray())
                + error.applyAsDouble(
                    IntStream.range(0, 40).filter(i -> (bins[i] & 0xFF) > cut).toArray());
    SplitSearch search = new SplitSearch(IntStream.range(0, 40).toArray(), weights, sums, 4);
    search.reset(0, 40, Arrays.stream(weights).sum(), Arrays.stream(sums).sum());
    search.tryColumn(0, bins);
    double least = IntStream.range(0, 255).mapToDouble(after).min().orElseThrow();
    assertThat(after.applyAsDouble(search.bin())).isCloseTo(least, within(1e-6));
    assertThat(search.gain())
        .isCloseTo(error.applyAsDouble(IntStream.range(0, 40).toArray()) - least, within(1e-6));
  }

  @Test
  void binnedAndRawTreesAgreeAndFindTheRelevantColumns() {
    List<Example> rows = friedman(1, 2000, 1);
    Bins bins = Bins.of(rows, Layout.numbered(9, 0));
    ForestSettings settings = new ForestSettings(20, 12, 4, "onethird", 0);
    BinnedSides.Forest forest =
        new BinnedSides(
                new Nursery.Local(BinnedTable.of(rows, bins)),
                Terms.LABELS_ALONE,
                new BitSet(),
                settings,
                settings)
            .fitStudent(null);
    ForestPredictor raw = forest.unbinned(bins);
    assertThat(bins.thresholds()[0]).hasSize(255);
    assertThat(rows.stream().mapToDouble(row -> raw.predict(row.x())[0]).toArray())
        .containsExactly(forest.predictions(), within(1e-10));
    assertThat(Arrays.stream(raw.importances(), 0, 4).sum()).isBetween(0.85, 1.0);
  }

  @Test
  void weightsDecideLeafMeansAndAConstantLabelGrowsNoSplits() {
    List<Example> rows =
        IntStream.range(0, 400)
            .mapToObj(i -> new Example(RowVector.dense(1), null, i % 2, i % 2 == 0 ? 1e-4 : 1e6, 0))
            .toList();
    assertThat(grow(rows, new ForestSettings(5, 12, 4, "all", 0)).predict(RowVector.dense(1))[0])
        .isCloseTo(1, within(1e-8));
    assertThat(
            grow(
                    friedman(2, 300, 7).stream().map(row -> Generated.withLabel(row, 0.1)).toList(),
                    new ForestSettings(5, 12, 4, "all", 0))
                .trees())
        .allMatch(tree -> tree.columns().length == 1);
  }
}
