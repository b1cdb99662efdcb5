package coupledml.engine.verdict;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.LabeledSample;
import coupledml.engine.data.SegmentCounts;
import coupledml.engine.evaluation.PopulationMean;
import coupledml.engine.select.Learner;
import coupledml.engine.select.Teachers;
import coupledml.math.Cancellation;
import coupledml.math.Matrices;
import coupledml.model.Summary;
import coupledml.model.report.PopulationEstimate;
import coupledml.model.task.Task;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the mean label of the whole table and of each segment, with {@link PopulationMean}.
 *
 * <p>The sampled unlabeled rows are divided equally among the folds, and each is predicted by the
 * teacher that was fitted without its fold. These are the same teachers that make the held-out
 * predictions for the labeled rows. Both sets of predictions therefore have the same bias, which
 * the labels can measure and remove.
 */
public final class Population {
  /**
   * Predicting more rows would hardly narrow the interval, whose width comes mostly from the
   * labels.
   */
  private static final int MAX_UNLABELED_ROWS = 8000;

  /** With fewer labels or groups, the variance of the teacher's residuals cannot be estimated. */
  private static final int MIN_LABELS = 5;

  /**
   * The upper limit on the {@link #slopes} if the labels were selected; otherwise the limit is 1. A
   * teacher that learned from few labels predicts too close to their mean, and so corrects too
   * little of the selection bias. A slope above 1 makes up for that.
   */
  private static final double MAX_SLOPE_IF_SELECTED = 1.5;

  /**
   * The correction for selected labels is an extrapolation. To allow for that, the estimate gets an
   * extra standard error of DOUBT_IF_SELECTED times the size of the correction.
   */
  private static final double DOUBT_IF_SELECTED = 0.25;

  private final Task task;
  private final DataProfile<?> profile;
  private final LabeledSample sample;
  private final ShiftPolicy shift;
  private final List<Example> unlabeled;
  private final double[] balanced;

  /** The teacher's predictions, by target and then row. They are 0 where there is no teacher. */
  private final double[][] ofLabeled;

  private final double[][] ofUnlabeled;

  /**
   * For each target, the slope of the label on the teacher's prediction. It is fitted on the whole
   * table, because a segment has too few labels for a slope of its own.
   */
  private final double[] slopes;

  /** Prepares the estimates. If {@code teachers} is null, they use only the labels. */
  public Population(Learner learner, @Nullable Teachers teachers, ShiftPolicy shift) {
    this.task = learner.task();
    this.profile = learner.profile();
    this.sample = learner.sample();
    this.shift = shift;
    boolean usable = teachers != null && !shift.isFault() && sample.clusters() >= MIN_LABELS;
    this.unlabeled = usable ? sampledUnlabeled() : List.of();
    this.balanced = usable ? balancedWeights() : weights(sample.rows(), row -> true);
    if (teachers == null || unlabeled.isEmpty()) {
      this.ofLabeled = new double[task.targetCount()][sample.size()];
      this.ofUnlabeled = new double[task.targetCount()][0];
    } else {
      int[] folds = sample.usedFolds();
      this.ofLabeled = byTarget(sample.size(), i -> heldOut(teachers, i));
      this.ofUnlabeled =
          byTarget(
              unlabeled.size(),
              i -> task.means(teachers.outputs(unlabeled.get(i), folds[i % folds.length])));
    }
    double most = shift.measured().found() ? MAX_SLOPE_IF_SELECTED : 1;
    this.slopes =
        IntStream.range(0, task.targetCount())
            .mapToDouble(k -> mean(k, row -> true, profile.counts().all()).slope(most))
            .toArray();
  }

  private double[][] byTarget(int rows, IntFunction<double[]> predict) {
    return Matrices.transpose(
        Cancellation.inPool(
            () -> IntStream.range(0, rows).parallel().mapToObj(predict).toArray(double[][]::new)),
        task.targetCount());
  }

  /**
   * Returns a sample of the unlabeled rows. The rows with W and those without are sampled
   * separately, and each kind is weighted to its share of the table's unlabeled rows.
   */
  private List<Example> sampledUnlabeled() {
    double without = profile.unlabeledShareWithoutPrivileged();
    List<Example> rows = new ArrayList<>(someOf(profile.unlabeledRows(), 1 - without));
    rows.addAll(someOf(profile.rowsWithoutPrivileged(), without));
    return rows;
  }

  private static List<Example> someOf(List<Example> kind, double share) {
    return Example.reweighted(
        kind.stream().limit((long) Math.ceil(share * MAX_UNLABELED_ROWS)).toList(), share);
  }

  private boolean hasLabelsWithAndWithoutW() {
    long without = sample.rows().stream().filter(row -> row.w() == null).count();
    return Math.min(without, sample.size() - without) >= MIN_LABELS;
  }

  /**
   * Returns weights under which the labeled rows resemble the unlabeled ones, also in how often
   * they lack W.
   */
  private double[] balancedWeights() {
    double[] weights =
        IntStream.range(0, sample.size())
            .mapToDouble(i -> sample.rows().get(i).weight() * shift.measured().weights()[i])
            .toArray();
    if (!hasLabelsWithAndWithoutW() || unlabeled.isEmpty()) {
      return weights;
    }
    IntPredicate lacksW = i -> sample.rows().get(i).w() == null;
    double total = Arrays.stream(weights).sum();
    double actual =
        IntStream.range(0, weights.length).filter(lacksW).mapToDouble(i -> weights[i]).sum()
            / total;
    double wanted = profile.unlabeledShareWithoutPrivileged();
    Arrays.setAll(
        weights,
        i -> weights[i] * (lacksW.test(i) ? wanted / actual : (1 - wanted) / (1 - actual)));
    return weights;
  }

  /**
   * Returns the teacher's held-out prediction for a labeled row.
   *
   * <p>The teacher has two stacks. One predicts the rows with W, and a blind one, which has a
   * different bias, predicts the rows without W. If the labeled rows include too few of either
   * kind, the two biases cannot be measured separately. Each labeled row's prediction is then mixed
   * with the blind stack's, which is weighted by the share of unlabeled rows that lack W.
   */
  private double[] heldOut(Teachers teachers, int place) {
    Example row = sample.rows().get(place);
    int fold = sample.foldOf()[place];
    double[] own = task.means(teachers.outputs(row, fold));
    double without = profile.unlabeledShareWithoutPrivileged();
    return without == 0 || hasLabelsWithAndWithoutW()
        ? own
        : Matrices.between(own, task.means(teachers.blind().outputs(row, fold)), without);
  }

  private static double[] weights(List<Example> rows, Predicate<Example> counted) {
    return rows.stream().mapToDouble(row -> counted.test(row) ? row.weight() : 0).toArray();
  }

  private PopulationMean mean(int target, Predicate<Example> counted, SegmentCounts.Count count) {
    double[] own = weights(sample.rows(), counted);
    double[] ownBalanced =
        IntStream.range(0, own.length).mapToDouble(i -> own[i] > 0 ? balanced[i] : 0).toArray();
    return new PopulationMean(
        new PopulationMean.Labeled(
            sample.rows().stream()
                .mapToDouble(row -> task.targets(task.truth(row.label()))[target])
                .toArray(),
            ofLabeled[target],
            own,
            Arrays.stream(ownBalanced).filter(weight -> weight > 0).count() < 2 ? own : ownBalanced,
            sample::cluster,
            sample.complete()),
        new PopulationMean.Unlabeled(
            ofUnlabeled[target], weights(unlabeled, counted), count.unlabeled()),
        count.unlabeledShare(),
        task.hasClasses());
  }

  /**
   * Returns the estimates for the whole table. There are none with fewer than two labels or groups,
   * which give no interval.
   */
  public List<PopulationEstimate> ofTable() {
    return sample.clusters() < 2 ? List.of() : estimates(row -> true, profile.counts().all());
  }

  /** Returns the estimates for one segment, which must have a row in the labeled sample. */
  List<PopulationEstimate> ofSegment(int segment, SegmentCounts.Count count) {
    return estimates(row -> row.segment() == segment, count);
  }

  private List<PopulationEstimate> estimates(
      Predicate<Example> counted, SegmentCounts.Count count) {
    List<PopulationEstimate> byTarget =
        IntStream.range(0, task.targetCount())
            .mapToObj(k -> estimate(mean(k, counted, count), slopes[k], count))
            .toList();
    // A classifier reports each class's share. A regressor does not know whether its labels of 0
    // and 1 are classes, so it reports their mean.
    return task.usesLogOdds()
        ? PopulationEstimate.ofClasses(
            byTarget, IntStream.range(0, task.classes()).mapToObj(Integer::toString).toList())
        : byTarget;
  }

  private PopulationEstimate estimate(
      PopulationMean mean, double slope, SegmentCounts.Count count) {
    Summary.Estimate alone = mean.fromLabelsAlone();
    Summary.Estimate best =
        unlabeled.isEmpty()
            ? alone
            : mean.withTeacher(slope, shift.measured().found() ? DOUBT_IF_SELECTED : 0);
    if (shift.isUnchecked()) {
      // Nothing can check the teacher's correction, so the estimate comes from the labels alone.
      // The interval is widened to cover the corrected estimate's interval too.
      best =
          new Summary.Estimate(
              alone.estimate(),
              Math.min(alone.low(), best.low()),
              Math.max(alone.high(), best.high()));
    }
    return new PopulationEstimate(
        profile.layout().label(),
        best.estimate(),
        best.low(),
        best.high(),
        alone,
        equivalentLabels(alone, best, mean.labeled().count(), count));
  }

  /**
   * Returns how many random labels would give an interval as narrow as {@code best}. The variance
   * of the mean of n out of N rows is in proportion to 1/n − 1/N.
   */
  private long equivalentLabels(
      Summary.Estimate alone, Summary.Estimate best, int sampledLabels, SegmentCounts.Count count) {
    if (!(alone.high() > alone.low())) {
      return count.labeled();
    }
    double ratio = Math.pow((best.high() - best.low()) / (alone.high() - alone.low()), 2);
    double perRow = 1.0 / (count.labeled() + count.unlabeled());
    return Math.max(1, Math.round(1 / (ratio * (1.0 / sampledLabels - perRow) + perRow)));
  }
}
