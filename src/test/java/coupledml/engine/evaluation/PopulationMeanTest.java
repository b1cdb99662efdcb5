package coupledml.engine.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.model.Summary;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToLongFunction;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class PopulationMeanTest {
  private static final double[] LABELS = {1, 2, 3, 4, 5};
  private static final double[] ONES = {1, 1, 1, 1, 1};

  private static PopulationMean mean(
      double[] predictions, IntToLongFunction groups, long unlabeled) {
    return new PopulationMean(
        new PopulationMean.Labeled(LABELS, predictions, ONES, ONES, groups, true),
        new PopulationMean.Unlabeled(new double[] {5, 6, 7, 8, 9}, ONES, unlabeled),
        unlabeled / (unlabeled + 5.0),
        false);
  }

  /** scipy.stats.t.interval(0.95, 4, loc=3, scale=scipy.stats.sem([1, 2, 3, 4, 5])) */
  @Test
  void inAHugeTableTheLabelsAloneGiveStudentsInterval() {
    Summary.Estimate alone = mean(ONES, row -> row, 1_000_000_000).fromLabelsAlone();
    assertThat(alone.low()).isCloseTo(1.03676, within(1e-4));
    assertThat(alone.high()).isCloseTo(4.96324, within(1e-4));
  }

  /** The teacher is always 2 too high, so the unlabeled rows' mean is 5, and the table's is 4. */
  @Test
  void theLabelsRemoveTheBiasOfATeacherThatIsOtherwiseExact() {
    PopulationMean mean = mean(new double[] {3, 4, 5, 6, 7}, row -> row, 5);
    assertThat(mean.slope(1)).isCloseTo(1, within(1e-12));
    Summary.Estimate found = mean.withTeacher(1, 0);
    assertThat(new double[] {found.low(), found.estimate(), found.high()})
        .containsExactly(new double[] {4, 4, 4}, within(1e-6));
  }

  @Test
  void aTeacherThatPointsTheWrongWayIsIgnored() {
    assertThat(mean(new double[] {5, 4, 3, 2, 1}, row -> row, 5).slope(1)).isZero();
  }

  /** One prediction says nothing of how much the unsampled ones differ from it. */
  @Test
  void tooFewSampledPredictionsAreNotUsed() {
    PopulationMean mean = mean(new double[] {3, 4, 5, 6, 7}, row -> row, 1000);
    assertThat(mean.withTeacher(1, 0)).isEqualTo(mean.fromLabelsAlone());
  }

  @Test
  void aSmallSampleOfPredictionsCannotWidenTheIntervalOfManyLabels() {
    Random random = new Random(0);
    double[] labels = DoubleStream.generate(random::nextGaussian).limit(2000).toArray();
    double[] ones = DoubleStream.generate(() -> 1).limit(2000).toArray();
    PopulationMean mean =
        new PopulationMean(
            new PopulationMean.Labeled(labels, labels, ones, ones, row -> row, true),
            new PopulationMean.Unlabeled(
                DoubleStream.generate(random::nextGaussian).limit(200).toArray(),
                Arrays.copyOf(ones, 200),
                1_000_000),
            1,
            false);
    Summary.Estimate alone = mean.fromLabelsAlone();
    Summary.Estimate helped = mean.withTeacher(1, 0);
    assertThat(helped.high() - helped.low()).isLessThan(alone.high() - alone.low());
  }

  @Test
  void labelsOfOneGroupCountOnce() {
    Summary.Estimate single = mean(ONES, row -> row, 1000).fromLabelsAlone();
    Summary.Estimate grouped = mean(ONES, row -> row / 2, 1000).fromLabelsAlone();
    assertThat(grouped.high() - grouped.low()).isGreaterThan(2 * (single.high() - single.low()));
  }

  @Test
  void aClassThatNoLabelHasMayStillOccur() {
    double[] ones = DoubleStream.generate(() -> 1).limit(30).toArray();
    Summary.Estimate share =
        new PopulationMean(
                new PopulationMean.Labeled(
                    new double[30], new double[30], ones, ones, row -> row, true),
                new PopulationMean.Unlabeled(new double[0], new double[0], 1_000_000),
                1,
                true)
            .fromLabelsAlone();
    assertThat(share.low()).isZero();
    assertThat(share.high()).isCloseTo(0.1, within(1e-9));
  }
}
