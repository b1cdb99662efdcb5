package coupledml.engine.verdict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.engine.data.Example;
import coupledml.engine.data.LabeledSample;
import coupledml.math.RadialKernel;
import coupledml.math.RowVector;
import coupledml.model.Summary;
import coupledml.testing.Generated;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class GainEstimateTest {
  private static final double[] DIFFERENCES = {1, 3, 2, 6, 0, 1, 5, 2};

  private static Summary.Gain paired(boolean grouped) {
    List<Example> rows =
        IntStream.range(0, 8)
            .mapToObj(i -> new Example(RowVector.dense(0), null, 0, 1, grouped ? i / 2 : 0))
            .toList();
    double[][] baseline =
        Arrays.stream(DIFFERENCES)
            .mapToObj(square -> new double[] {Math.sqrt(square)})
            .toArray(double[][]::new);
    return GainEstimate.paired(
            new GainEstimate.Predictions(
                baseline,
                new double[8][1],
                new double[8][1],
                DoubleStream.generate(() -> 1).limit(8).toArray()),
            new LabeledSample(rows, new int[8], 1, true, grouped))
        .interval(grouped, Double.POSITIVE_INFINITY);
  }

  @Test
  void fromLabelsAloneTheIntervalIsStudentsOverRowsOrOverGroups() {
    // scipy.stats.ttest_1samp(...).confidence_interval(), on the rows and on the groups' means,
    // widened by √2 about the mean of 2.5.
    assertThat(paired(false).low())
        .isCloseTo(2.5 - Math.sqrt(2) * (2.5 - 0.7692722652810484), within(1e-6));
    assertThat(paired(true).low())
        .isCloseTo(2.5 - Math.sqrt(2) * (2.5 + 0.015944713971017155), within(1e-6));
  }

  @Property(tries = 20, seed = "1")
  void onTheSameRowsAnyTeacherGivesTheDifferenceOfTheErrors(@ForAll long seed) {
    Random random = new Random(seed);
    Supplier<double[][]> draw =
        () -> Stream.generate(() -> random.doubles(3).toArray()).limit(30).toArray(double[][]::new);
    GainEstimate.Predictions all =
        new GainEstimate.Predictions(
            draw.get(), draw.get(), draw.get(), random.doubles(30, 0.5, 2).toArray());
    double[][] truths = draw.get();
    double expected =
        IntStream.range(0, 30)
                .mapToDouble(
                    i ->
                        all.weights()[i]
                            * (RadialKernel.squaredDistance(truths[i], all.baseline()[i])
                                - RadialKernel.squaredDistance(truths[i], all.model()[i])))
                .sum()
            / Arrays.stream(all.weights()).sum();
    assertThat(
            GainEstimate.powered(
                    all,
                    all,
                    truths,
                    new LabeledSample(
                        Generated.rows(1).subList(0, 30), new int[30], 1, true, false))
                .value())
        .isCloseTo(expected, within(1e-12));
  }

  private static Verdict verdict(double gain, double deviation, double placebo) {
    return Verdict.of(
        new GainEstimate(gain, deviation * deviation, 0, 100, true), placebo, 1, false);
  }

  @Test
  void aGainThatThePlaceboSharesIsNotCreditedToW() {
    assertThat(verdict(0.2, 0.05, 0.05).word()).isEqualTo("helped");
    assertThat(verdict(0.2, 0.05, 0.15).word()).isEqualTo("unclear");
    assertThat(verdict(0, 0.05, 0).word()).isEqualTo("unclear");
    assertThat(verdict(-0.1, 0.05, 0).word()).isEqualTo("did-not-help");
  }
}
