package coupledml.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ludovic.netlib.blas.JavaBLAS;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.Covariance;
import org.junit.jupiter.api.Test;

class ArithmeticTest {

  private static double[][] random(long seed, int rows, int columns, double density) {
    SplittableRandom random = new SplittableRandom(seed);
    return Stream.generate(
            () ->
                DoubleStream.generate(
                        () -> random.nextDouble() < density ? 3 + random.nextGaussian() : 0)
                    .limit(columns)
                    .toArray())
        .limit(rows)
        .toArray(double[][]::new);
  }

  @Property(tries = 20, seed = "1")
  void momentsOfTwoPartsMatchCommonsMath(@ForAll long seed, @ForAll boolean sparse) {
    double[][] rows = random(seed, 101, 40, sparse ? 0.05 : 1);
    MomentAccumulator[] parts = {new MomentAccumulator(40), new MomentAccumulator(40)};
    ColumnStats[] stats = {new ColumnStats(40), new ColumnStats(40)};
    for (int i = 0; i < rows.length; i++) {
      parts[i < 37 ? 0 : 1].add(rows[i], 2);
      stats[i < 37 ? 0 : 1].add(RowVector.dense(rows[i]), 2);
    }
    Moments moments = parts[0].moments().plus(parts[1].moments());
    double[][] expected = new Covariance(rows, false).getCovarianceMatrix().getData();
    for (int i = 0; i < 40; i++) {
      assertThat(Arrays.stream(moments.scatter()[i]).map(sum -> sum / 202).toArray())
          .containsExactly(Arrays.copyOf(expected[i], i + 1), within(1e-12));
      assertThat(stats[0].plus(stats[1]).variance(i)).isCloseTo(expected[i][i], within(1e-12));
    }
  }

  @Property(tries = 50, seed = "2")
  void exactSumMatchesBigDecimal(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    ExactSum[] parts = {new ExactSum(), new ExactSum()};
    BigDecimal expected = BigDecimal.ZERO;
    for (int i = 0; i < 60; i++) {
      double value = Math.scalb(random.nextGaussian(), random.nextInt(-60, 60));
      parts[i % 2].add(value);
      expected = expected.add(new BigDecimal(value));
    }
    parts[0].merge(parts[1]);
    assertThat(parts[0].mean(60))
        .isEqualTo(expected.divide(BigDecimal.valueOf(60), MathContext.DECIMAL128).doubleValue());
  }

  @Property(tries = 50, seed = "3")
  void simplexWeightsMeetTheOptimalityConditions(@ForAll long seed) {
    double[][] errors = random(seed, 12, 30, 0.7);
    errors[11] = errors[0];
    double[][] products =
        MatrixUtils.createRealMatrix(errors)
            .multiply(MatrixUtils.createRealMatrix(errors).transpose())
            .getData();
    double[] weights = SimplexWeights.minimise(products);
    double[] slopes = Matrices.times(products, weights, 12);
    double value = Blas.dot(slopes, weights);
    assertThat(Arrays.stream(weights).sum()).isCloseTo(1, within(1e-12));
    assertThat(Arrays.stream(weights).min().orElseThrow()).isGreaterThanOrEqualTo(0);
    assertThat(Arrays.stream(slopes).min().orElseThrow()).isGreaterThan(value * (1 - 1e-6));
  }

  @Test
  void aSingularSystemSharesTheCoefficientBetweenTwins() {
    assertThat(
            Cholesky.of(new double[][] {{2, 2, 0}, {2, 2, 0}, {0, 0, 0}})
                .solve(new double[] {4, 4, 0}))
        .containsExactly(new double[] {1, 1, 0}, within(1e-5));
  }

  @Test
  void theStatisticsOfManyDenseRowsAreCommonsMaths() {
    Random random = new Random(0);
    double[][] rows =
        IntStream.range(0, 3000)
            .mapToObj(
                i ->
                    new double[] {
                      1e9 + random.nextGaussian(), i % 100 == 0 ? 0 : random.nextGaussian()
                    })
            .toArray(double[][]::new);
    ColumnStats stats = new ColumnStats(2);
    Arrays.stream(rows).forEach(row -> stats.add(RowVector.dense(row), 2));
    double[][] columns = Matrices.transpose(rows, 2);
    for (ColumnStats read : List.of(SerializationUtils.clone(stats), stats)) {
      for (int j = 0; j < 2; j++) {
        assertThat(read.mean(j)).isCloseTo(StatUtils.mean(columns[j]), within(1e-6));
        assertThat(read.variance(j))
            .isCloseTo(StatUtils.populationVariance(columns[j]), within(1e-9));
      }
      assertThat(read.nonZeroShare(1)).isEqualTo(0.99);
    }
  }

  @Test
  void netlibsBlasSumsPartOfATriangle() {
    Random random = new Random(0);
    BlasGram library = new BlasGram(JavaBLAS.getInstance(), 30, 180);
    double[][] expected = new double[150][180];
    for (int k = 0; k < 300; k++) {
      double[] row = random.doubles(200).toArray();
      library.add(row);
      for (int i = 30; i < 180; i++) {
        Blas.addScaled(expected[i - 30], row[i], row, 0, i + 1);
      }
    }
    double[][] found = new double[150][180];
    library.drainInto(found);
    for (int i = 0; i < found.length; i++) {
      assertThat(found[i]).containsExactly(expected[i], within(1e-10));
    }
  }

  @Test
  void netlibsBlasGivesTheSameMoments() {
    Random random = new Random(0);
    MomentAccumulator own = new MomentAccumulator(70, null);
    MomentAccumulator library =
        new MomentAccumulator(70, new BlasGram(JavaBLAS.getInstance(), 0, 70));
    for (int i = 0; i < 600; i++) {
      double[] row = random.doubles(70).toArray();
      own.add(row, 1 + i % 3);
      library.add(row, 1 + i % 3);
      if (i % 299 == 1) {
        assertThat(
                Arrays.stream(library.moments().scatter())
                    .flatMapToDouble(Arrays::stream)
                    .toArray())
            .containsExactly(
                Arrays.stream(own.moments().scatter()).flatMapToDouble(Arrays::stream).toArray(),
                within(1e-10));
      }
    }
  }
}
