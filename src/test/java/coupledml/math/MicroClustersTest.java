package coupledml.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class MicroClustersTest {
  /** With few distinct values, many points are equal and many centres tie. */
  @Property(tries = 200, seed = "1")
  void everyPointIsInOneClusterOfAtLeastFive(
      @ForAll @IntRange(min = 5, max = 120) int size,
      @ForAll @IntRange(min = 1, max = 40) int most,
      @ForAll @IntRange(min = 1, max = 50) int distinctValues,
      @ForAll long seed) {
    Random random = new Random(seed);
    double[][] points = new double[size][];
    Arrays.setAll(points, i -> random.ints(2, 0, distinctValues).asDoubleStream().toArray());

    List<int[]> clusters = MicroClusters.of(points, most);

    assertThat(clusters).hasSizeBetween(1, most).allMatch(members -> members.length >= 5);
    assertThat(clusters.stream().flatMapToInt(Arrays::stream).sorted().toArray())
        .isEqualTo(IntStream.range(0, size).toArray());
  }

  @Test
  void fourPointsMakeNoCluster() {
    assertThat(MicroClusters.of(new double[4][1], 3)).isEmpty();
  }

  @Test
  void separateCloudsAreFoundAndAnOutlierGetsNoClusterOfItsOwn() {
    double[][] points = new double[21][];
    Arrays.setAll(points, i -> new double[] {i == 0 ? -100 : (i <= 10 ? 0 : 50) + 0.01 * i});

    assertThat(
            MicroClusters.of(points, 3).stream()
                .mapToDouble(members -> MicroClusters.mean(points, members)[0])
                .toArray())
        .containsExactly(new double[] {(-100 + 0.55) / 11, 50.155}, within(1e-9));
  }
}
