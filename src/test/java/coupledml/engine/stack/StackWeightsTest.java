package coupledml.engine.stack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StackWeightsTest {
  /** Entrants whose errors are independent and normal, with these deviations. */
  private static StackWeights independent(int rows, double... deviations) {
    SplittableRandom random = new SplittableRandom(1);
    StackWeights stacker = new StackWeights(deviations.length);
    for (int i = 0; i < rows; i++) {
      stacker.add(
          Arrays.stream(deviations)
              .mapToObj(size -> new double[] {size * random.nextGaussian()})
              .toArray(double[][]::new),
          new double[1],
          1,
          i);
    }
    return stacker;
  }

  @Test
  void independentErrorsAreWeighedByTheirPrecisionAndTheNegligibleAreDropped() {
    double[] weights = independent(20_000, 1, 2, 30).solve(0);
    assertThat(weights).containsExactly(new double[] {0.8, 0.2, 0}, within(0.015));
    assertThat(weights[2]).isZero();
    assertThat(Arrays.stream(weights).sum()).isCloseTo(1, within(1e-12));
  }

  /** Of 100 rows' errors, the second entrant saves 20, which is 25 rows' of what is then left. */
  @Test
  void anEntrantThatDoesNotSaveItsPriceStaysOut() {
    StackWeights stacker = independent(100, 1, 2);
    assertThat(stacker.solve(0, entrant -> entrant == 0, 2)[1]).isGreaterThan(0.1);
    assertThat(stacker.solve(0, entrant -> entrant == 0, 80)).containsExactly(1, 0);
  }

  @Test
  void weightsShrinkByTheShareOfTheirSavingThatChanceWouldGive() {
    StackWeights stacker = new StackWeights(2);
    IntStream.range(0, 10)
        .forEach(i -> stacker.add(new double[][] {{1}, {2}}, new double[1], 1, i));
    // The first saves 40 − 10 over the second, and a typical row's error is 1.
    double[] first = {1, 0};
    assertThat(stacker.shrunk(first, 1, 6, false))
        .containsExactly(new double[] {0.8, 0.2}, within(1e-12));
    assertThat(stacker.shrunk(first, 1, 31, false)).containsExactly(0, 1);
    assertThat(stacker.shrunk(first, 1, 0.1, false)).containsExactly(1, 0);
  }
}
