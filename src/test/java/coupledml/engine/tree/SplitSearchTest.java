package coupledml.engine.tree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class SplitSearchTest {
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
}
