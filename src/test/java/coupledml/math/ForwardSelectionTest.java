package coupledml.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.junit.jupiter.api.Test;

class ForwardSelectionTest {
  private static final int COLUMNS = 7;

  private static ForwardSelection select(double[][] rows, double[][] targets, int steps) {
    double[] equal = new double[rows.length];
    Arrays.fill(equal, 1);
    int columns = rows[0].length;
    return new ForwardSelection(Moments.of(columns, i -> rows[i], targets, equal), columns, steps);
  }

  private static OLSMultipleLinearRegression fit(double[][] rows, double[] target, int[] chosen) {
    OLSMultipleLinearRegression fit = new OLSMultipleLinearRegression();
    fit.newSampleData(
        target,
        Arrays.stream(rows)
            .map(row -> Arrays.stream(chosen).mapToDouble(j -> row[j]).toArray())
            .toArray(double[][]::new));
    return fit;
  }

  private static double error(double[][] rows, double[][] targets, int[] chosen) {
    return Arrays.stream(targets)
        .mapToDouble(target -> fit(rows, target, chosen).calculateResidualSumOfSquares())
        .sum();
  }

  @Property(tries = 20, seed = "34")
  void itMatchesASearchThatRefitsEveryCandidate(@ForAll long seed) {
    Random random = new Random(seed);
    double[][] rows =
        random
            .doubles(40)
            .mapToObj(shared -> random.doubles(COLUMNS, shared, shared + 1).toArray())
            .toArray(double[][]::new);
    double[][] targets =
        Stream.generate(() -> random.doubles(40).toArray()).limit(2).toArray(double[][]::new);
    ForwardSelection selection = select(rows, targets, 4);

    int[] chosen = {};
    for (int step = 1; step <= 4; step++) {
      int[] before = chosen;
      chosen =
          IntStream.range(0, COLUMNS)
              .filter(j -> !ArrayUtils.contains(before, j))
              .mapToObj(j -> Arrays.stream(ArrayUtils.add(before, j)).sorted().toArray())
              .min(Comparator.comparingDouble(some -> error(rows, targets, some)))
              .orElseThrow();
      double[] found = selection.coefficients(step, 1);

      assertThat(selection.chosen(step)).containsExactly(chosen);
      assertThat(
              ArrayUtils.addFirst(
                  Arrays.stream(chosen).mapToDouble(j -> found[j]).toArray(),
                  selection.intercept(found, 1)))
          .containsExactly(
              fit(rows, targets[1], chosen).estimateRegressionParameters(), within(1e-4));
    }
  }

  @Test
  void itSaysHowManyStepsAShareTakes() {
    // The two columns are uncorrelated, and explain 90% and 10% of the target.
    double[][] rows = {{1, 1}, {1, -1}, {-1, 1}, {-1, -1}};
    double[][] target = {{4, 2, -2, -4}};

    assertThat(select(rows, target, 2).stepsFor(0.11)).isEqualTo(1);
    assertThat(select(rows, target, 2).stepsFor(0.09)).isEqualTo(2);
    assertThat(select(rows, target, 1).stepsFor(0.09)).isZero();
    assertThat(select(rows, new double[1][4], 2).stepsFor(1)).isZero();
  }
}
