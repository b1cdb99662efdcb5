package coupledml.learner.forest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.engine.data.Example;
import coupledml.engine.data.Layout;
import coupledml.engine.select.Alternation;
import coupledml.engine.select.LossWeights;
import coupledml.engine.tree.BinnedTable;
import coupledml.engine.tree.Bins;
import coupledml.engine.tree.TreeGrower;
import coupledml.math.RowVector;
import coupledml.model.predictor.ForestPredictor;
import coupledml.testing.Generated;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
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
    return bins.averaging(
        new ForestSide(
                new ForestRunner.Local(BinnedTable.of(rows, bins)),
                new BitSet(),
                settings,
                settings)
            .fit(new Alternation.Targets<>(false, LossWeights.LABELS_ALONE, null)));
  }

  @Test
  void binnedAndRawTreesAgreeAndFindTheRelevantColumns() {
    List<Example> rows = friedman(1, 2000, 1);
    Bins bins = Bins.of(rows, Layout.numbered(9, 0));
    ForestSettings settings =
        ForestSettings.ofDepth(12).withTrees(20).withLeafRows(4).withSubset("onethird");
    ForestSide side =
        new ForestSide(
            new ForestRunner.Local(BinnedTable.of(rows, bins)), new BitSet(), settings, settings);
    List<TreeGrower.Grown> forest =
        side.fit(new Alternation.Targets<>(false, LossWeights.LABELS_ALONE, null));
    ForestPredictor raw = bins.averaging(forest);
    assertThat(bins.thresholds()[0]).hasSize(255);
    assertThat(rows.stream().mapToDouble(row -> raw.predict(row.x())[0]).toArray())
        .containsExactly(side.predict(forest), within(1e-10));
    assertThat(Arrays.stream(raw.importances(), 0, 4).sum()).isBetween(0.85, 1.0);
  }

  @Test
  void weightsDecideLeafMeansAndAConstantLabelGrowsNoSplits() {
    List<Example> rows =
        IntStream.range(0, 400)
            .mapToObj(i -> new Example(RowVector.dense(1), null, i % 2, i % 2 == 0 ? 1e-4 : 1e6, 0))
            .toList();
    assertThat(
            grow(rows, ForestSettings.ofDepth(12).withTrees(5).withLeafRows(4))
                .predict(RowVector.dense(1))[0])
        .isCloseTo(1, within(1e-8));
    assertThat(
            grow(
                    friedman(2, 300, 7).stream().map(row -> Generated.withLabel(row, 0.1)).toList(),
                    ForestSettings.ofDepth(12).withTrees(5).withLeafRows(4))
                .trees())
        .allMatch(tree -> tree.columns().length == 1);
  }
}
