package coupledml.engine.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.math.RowVector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RowSummariesTest {
  private final Random random = new Random(0);

  private static List<RowVector> summaries(List<RowVector> rows) {
    List<double[]> outputs = rows.stream().map(row -> new double[] {row.get(0)}).toList();
    return RowSummaries.of(rows, outputs, new BitSet());
  }

  private static double mean(List<RowVector> rows, int feature) {
    return rows.stream().mapToDouble(row -> row.get(feature)).average().orElseThrow();
  }

  private List<RowVector> copies(int distinct, int copies) {
    return IntStream.range(0, distinct)
        .mapToObj(i -> RowVector.dense(random.nextGaussian(), random.nextGaussian()))
        .flatMap(row -> Collections.nCopies(copies, row).stream())
        .toList();
  }

  @Test
  void copiesOfOneRowAreNoCluster() {
    assertThat(summaries(copies(4, 10))).isEmpty();
    List<RowVector> rows = copies(30, 10);
    assertThat(summaries(rows))
        .hasSameSizeAs(rows)
        .noneMatch(one -> rows.stream().anyMatch(row -> Math.abs(row.get(1) - one.get(1)) < 1e-9));
  }

  @Test
  void aTermOfOneOrTwoRowsLeavesNoTrace() {
    List<RowVector> rows =
        IntStream.range(0, 200)
            .mapToObj(
                i -> new RowVector(1 << 18, new int[] {0, 1 + i / 2}, new double[] {i + 0.5, 0.7}))
            .toList();
    assertThat(summaries(rows))
        .hasSameSizeAs(rows)
        .allSatisfy(one -> assertThat(one.indices()).containsExactly(0));
  }

  @Test
  void slotsKeepTheirMeansThoughMostClustersHaveThemOnceOrNever() {
    List<RowVector> rows = new ArrayList<>();
    for (int i = 0; i < 500; i++) {
      double[] row = new double[40];
      Arrays.setAll(row, j -> j == 0 ? random.nextGaussian() : random.nextInt(8) == 0 ? 1 : 0);
      rows.add(RowVector.dense(row));
    }
    List<RowVector> summaries = summaries(rows);
    for (int feature = 0; feature < 40; feature++) {
      assertThat(mean(summaries, feature)).isCloseTo(mean(rows, feature), within(1e-9));
    }
  }

  @Test
  void aCommonCombinationOfCategoriesStandsForItselfAndARareOneDoesNot() {
    List<RowVector> rows = new ArrayList<>(Collections.nCopies(60, RowVector.dense(1, 0, 0)));
    rows.addAll(Collections.nCopies(30, RowVector.dense(0, 1, 0)));
    rows.addAll(Collections.nCopies(4, RowVector.dense(0, 0, 1)));
    List<RowVector> summaries = summaries(rows);
    assertThat(mean(summaries, 0)).isCloseTo(2.0 / 3, within(1e-12));
    assertThat(mean(summaries, 2)).isZero();
  }
}
