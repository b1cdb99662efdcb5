package coupledml.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;

class MaternTest {
  private static double at(double square) {
    double[] one = {square};
    Matern.ofSquares(one, 1);
    return one[0];
  }

  @Test
  void itMatchesTheFunctionAtEveryScaleAndInAnyPlace() {
    double[] squares =
        new Random(34).doubles(200_000, -60, 20).map(exponent -> Math.pow(2, exponent)).toArray();
    double[] values = squares.clone();
    Matern.ofSquares(values, values.length);
    double worst = 0;
    int moved = 0;
    for (int i = 0; i < squares.length; i++) {
      double r = Math.sqrt(squares[i]);
      worst = Math.max(worst, Math.abs(values[i] - (1 + r) * Math.exp(-r)));
      moved += values[i] == at(squares[i]) ? 0 : 1;
    }
    assertThat(worst).isLessThan(1e-12);
    assertThat(moved).isZero();
  }

  @Test
  void itTakesTheEndsOfTheRange() {
    assertThat(at(0)).isEqualTo(1);
    assertThat(at(-1e-15)).isCloseTo(1, within(1e-13));
    assertThat(at(Double.MAX_VALUE)).isCloseTo(0, within(1e-15));
  }
}
