package coupledml.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;

class MaternTableTest {
  @Test
  void itMatchesTheFunctionAtEveryScale() {
    double worst =
        new Random(34)
            .doubles(200_000, -60, 20)
            .map(exponent -> Math.pow(2, exponent))
            .map(
                square ->
                    MaternTable.at(square) - (1 + Math.sqrt(square)) * Math.exp(-Math.sqrt(square)))
            .map(Math::abs)
            .max()
            .orElseThrow();
    assertThat(worst).isLessThan(1e-12);
  }

  @Test
  void itTakesTheEndsOfTheRange() {
    assertThat(MaternTable.at(0)).isEqualTo(1);
    assertThat(MaternTable.at(-1e-15)).isCloseTo(1, within(1e-14));
    assertThat(MaternTable.at(Double.MAX_VALUE)).isZero();
  }
}
