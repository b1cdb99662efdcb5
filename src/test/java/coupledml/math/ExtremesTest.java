package coupledml.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ExtremesTest {
  private static Extremes of(DoubleStream values) {
    Extremes extremes = new Extremes();
    values.forEach(extremes::add);
    return extremes;
  }

  private static DoubleStream normal(long seed, int rows) {
    return DoubleStream.generate(new SplittableRandom(seed)::nextGaussian).limit(rows);
  }

  @Test
  void tailsOfAnyWeightRarelyLookWild() {
    List<DoubleUnaryOperator> shapes =
        List.of(
            z -> z,
            Math::exp,
            z -> Math.exp(3 * z),
            z -> Math.floor(Math.exp(z - 1)),
            z -> z > 2 ? Math.exp(4 * z) : 0,
            z -> 1 / z);
    // The last is like Cauchy's, heavy at both ends, which is the hardest to tell.
    for (DoubleUnaryOperator shape : shapes) {
      for (int rows : List.of(30, 2000)) {
        assertThat(
                LongStream.range(0, 300)
                    .filter(seed -> !of(normal(seed, rows).map(shape)).strays(10).isEmpty())
                    .count())
            .isLessThan(shapes.indexOf(shape) < 5 ? 5 : 15);
      }
    }
  }

  @Test
  void codesAreFoundAtEitherEndAndLeaveTheMean() {
    double[] cells =
        DoubleStream.concat(
                normal(1, 1000).map(z -> 300 + z), DoubleStream.of(0, 99999, 99999, 1e20))
            .toArray();
    Extremes column = of(Arrays.stream(cells));
    assertThat(column.strays(10)).extracting(Extremes.Stray::rows).containsExactly(1L, 3L);
    ExactSum sum = new ExactSum();
    Arrays.stream(cells).forEach(sum::add);
    assertThat(column.meanWithoutStrays(sum))
        .isCloseTo(300 + normal(1, 1000).sum() / 1000, within(1e-9));
    assertThat(of(normal(1, 1000).map(z -> z > 1.5 ? 999 : z)).strays(10))
        .singleElement()
        .matches(stray -> !stray.few());
  }

  @Property(seed = "1", tries = 50)
  void theSplitOfTheRowsChangesNothing(
      @ForAll long seed, @ForAll @IntRange(min = 0, max = 300) int cut) {
    double[] cells = normal(seed, 300).map(z -> z > 2.3 ? 1e6 : Math.rint(30 * z)).toArray();
    Extremes merged = of(Arrays.stream(cells, cut, 300));
    merged.merge(of(Arrays.stream(cells, 0, cut)));
    assertThat(merged.strays(1)).isEqualTo(of(Arrays.stream(cells)).strays(1));
  }

  @Test
  void roundingNoiseIsToldFromSmallUnitsAndLargeOffsets() {
    assertThat(
            Stream.of(
                DoubleStream.of(0.3, 0.1 + 0.2),
                DoubleStream.of(0.3, 0.3f),
                DoubleStream.of(0, 0.1 + 0.2 - 0.3)))
        .allMatch(cells -> of(cells).isRoundingNoise());
    assertThat(
            Stream.of(
                normal(1, 99).map(z -> z * 1e-20),
                normal(1, 99).map(z -> z + 1e12),
                DoubleStream.of(20240101, 20240102)))
        .noneMatch(cells -> of(cells).isRoundingNoise());
  }
}
