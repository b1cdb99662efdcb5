package coupledml.engine.verdict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.model.Summary;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CalibrationTest {
  private final Random random = new Random(0);

  private static List<Summary.Observation> bins(double[] labels, double[] said, int copies) {
    return Calibration.of(
        HeldOutRowsTest.rows(
            labels,
            Arrays.stream(said).mapToObj(p -> new double[] {1 - p, p}).toArray(double[][]::new),
            Arrays.stream(said).map(p -> 1).toArray(),
            copies));
  }

  /** The bins of a model whose probabilities are right. */
  private List<Summary.Observation> calibrated(int size, DoubleSupplier probability) {
    double[] said = DoubleStream.generate(probability).limit(size).toArray();
    return bins(Arrays.stream(said).map(p -> random.nextDouble() < p ? 1 : 0).toArray(), said, 1);
  }

  @Test
  void theBinsFollowTheCountOfTheRarerClass() {
    assertThat(calibrated(4, random::nextDouble)).isEmpty();
    assertThat(calibrated(12, random::nextDouble)).hasSize(1);
    assertThat(calibrated(200, random::nextDouble)).hasSize(5);
    assertThat(calibrated(200, () -> 0.2 * random.nextDouble())).hasSizeBetween(2, 3);
    assertThat(calibrated(2000, random::nextDouble)).hasSize(10);
  }

  @Test
  void theFoldsOfAConstantModelMakeOneBinWithWilsonsInterval() {
    double[] labels = IntStream.range(0, 200).mapToDouble(i -> i < 62 ? 1 : 0).toArray();
    double[] said =
        IntStream.range(0, 200).mapToDouble(i -> i % 5 < 2 ? 49 / 160.0 : 50 / 160.0).toArray();
    for (int copies : new int[] {1, 4}) {
      assertThat(bins(labels, said, copies))
          .singleElement()
          .satisfies(
              bin -> {
                assertThat(bin.rows()).isEqualTo(200 * copies);
                assertThat(bin.observed()).isCloseTo(0.31, within(1e-9));
                // scipy.stats.binomtest(62, 200).proportion_ci(method="wilson")
                assertThat(bin.low()).isCloseTo(0.2500, within(1e-3));
                assertThat(bin.high()).isCloseTo(0.3772, within(1e-3));
              });
    }
  }

  @Test
  void theBarsOfACalibratedModelHoldTheDiagonalInAbout95OfAHundredBins() {
    List<Summary.Observation> bins =
        IntStream.range(0, 200)
            .boxed()
            .flatMap(table -> calibrated(150, () -> Math.pow(random.nextDouble(), 3)).stream())
            .toList();
    long held =
        bins.stream()
            .filter(bin -> bin.low() <= bin.predicted() && bin.predicted() <= bin.high())
            .count();
    assertThat((double) held / bins.size()).isBetween(0.93, 0.99);
    assertThat(bins).allMatch(bin -> bin.rows() >= 5);
  }
}
