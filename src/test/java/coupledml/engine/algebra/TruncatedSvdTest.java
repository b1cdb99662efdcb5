package coupledml.engine.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.math.Blas;
import coupledml.math.RowVector;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.stat.correlation.Covariance;
import org.junit.jupiter.api.Test;

class TruncatedSvdTest {
  /** Rows that set a few features of one of three topics, of unequal shares. */
  static List<RowVector> topics(int count) {
    Random random = new Random(1);
    return IntStream.range(0, count)
        .mapToObj(
            i -> {
              int first = 20 * (i % 7 < 4 ? 0 : i % 7 < 6 ? 1 : 2);
              int[] features =
                  random.ints(first, first + 20).distinct().limit(12).sorted().toArray();
              return new RowVector(60, features, random.doubles(12, 0.5, 1).toArray());
            })
        .toList();
  }

  @Test
  void agreesWithCommonsMathOnTheLeadingDirections() {
    List<RowVector> rows = topics(300);
    EigenDecomposition exact =
        new EigenDecomposition(
            new Covariance(rows.stream().map(RowVector::toArray).toArray(double[][]::new))
                .getCovarianceMatrix());

    double[][] found = TruncatedSvd.components(rows, 2, 0);

    for (int k = 0; k < 2; k++) {
      assertThat(Math.abs(Blas.dot(found[k], exact.getEigenvector(k).toArray())))
          .isCloseTo(1, within(1e-4));
    }
  }

  @Test
  void givesNoMoreDirectionsThanTheRowsSpan() {
    List<RowVector> three = topics(3);
    assertThat(TruncatedSvd.components(three, 16, 0).length).isEqualTo(2);
    assertThat(TruncatedSvd.components(List.of(three.get(0), three.get(0)), 16, 0)).isEmpty();
  }

  @Test
  void aPlateauOfNoiseIsCutOnlyBelowDirectionsThatStandOut() {
    Random random = new Random(0);
    List<RowVector> noise =
        Stream.generate(
                () ->
                    RowVector.dense(
                        DoubleStream.generate(random::nextGaussian).limit(40).toArray()))
            .limit(8000)
            .toList();
    List<RowVector> two =
        noise.stream().map(row -> row.with(3, 3 * row.get(3)).with(7, 2 * row.get(7))).toList();
    assertThat(TruncatedSvd.aboveNoise(noise, 16, 0).length).isEqualTo(16);
    assertThat(TruncatedSvd.aboveNoise(two, 16, 0).length).isEqualTo(2);
  }
}
