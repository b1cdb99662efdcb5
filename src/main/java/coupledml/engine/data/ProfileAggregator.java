package coupledml.engine.data;

import coupledml.math.ColumnStats;
import coupledml.math.RowVector;
import coupledml.model.predictor.Fence;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The running state of the profiling pass. Its size depends on the number of columns and the sample
 * limit, and not on the number of rows.
 */
final class ProfileAggregator<T extends Aggregator<T>> implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Folding folding;
  final T learner;
  final DistinctRows sample;
  final UnlabeledSample unlabeledWithoutW;
  final TreeMap<Double, Long> labelCounts = new TreeMap<>();
  final SegmentCounts counts = new SegmentCounts();
  final ColumnStats labeledX;
  final ColumnStats labeledW;
  final ColumnStats unlabeledX;
  final ColumnStats unlabeledW;
  final ColumnStats labels = new ColumnStats(1);
  // The extremes of X, of W and of the label, in that order.
  final List<RowExtremes> extremes;
  long labeled;
  long unlabeled;
  long withoutPrivileged;
  double unlabeledWeightWithoutW;
  long weightless;
  boolean negativeLabel;
  boolean labelAboveOne;
  boolean needsFills;

  ProfileAggregator(ProfilePlan<T> plan, int xSize, int wSize) {
    folding = plan.folding();
    learner = plan.aggregators().create();
    sample = new DistinctRows(plan.sampleLimit(), folding.seed());
    unlabeledWithoutW = new UnlabeledSample(plan.sampleLimit(), folding.seed());
    labeledX = new ColumnStats(xSize);
    unlabeledX = new ColumnStats(xSize);
    labeledW = new ColumnStats(wSize);
    unlabeledW = new ColumnStats(wSize);
    extremes = Stream.of(xSize, wSize, 1).map(RowExtremes::ifNarrow).toList();
  }

  void add(Example example) {
    if (example.weight() == 0) {
      weightless++;
      return;
    }
    counts.add(example);
    RowVector w = example.w();
    if (w != null || example.isLabeled()) {
      extremes.get(0).add(example.x());
      extremes.get(1).add(w);
    }
    if (w == null) {
      withoutPrivileged++;
    } else {
      (example.isLabeled() ? labeledW : unlabeledW).add(w, example.weight());
    }
    if (example.isLabeled()) {
      labeled++;
      labeledX.add(example.x(), example.weight());
      labels.add(RowVector.dense(example.label()), example.weight());
      countLabel(example.label(), 1);
      negativeLabel |= example.label() < 0;
      labelAboveOne |= example.label() > 1;
      extremes.get(2).add(RowVector.dense(example.label()));
      sample.offer(example, this::spill);
    } else {
      unlabeled++;
      if (w != null) {
        unlabeledX.add(example.x(), example.weight());
        learner.addUnlabeled(example);
      } else {
        unlabeledWeightWithoutW += example.weight();
        unlabeledWithoutW.addUnlabeled(example);
      }
    }
  }

  private void countLabel(double label, long count) {
    if (labelCounts.size() <= DataProfile.MAX_CLASSES) {
      labelCounts.merge(label, count, Long::sum);
    }
  }

  private void spill(DistinctRows.Drawn spare) {
    learner.addUnsampled(spare.row(), folding.byHash(spare));
  }

  ProfileAggregator<T> merge(ProfileAggregator<T> other) {
    learner.merge(other.learner);
    counts.merge(other.counts);
    sample.merge(other.sample, this::spill);
    other.labelCounts.forEach(this::countLabel);
    labeledX.merge(other.labeledX);
    labeledW.merge(other.labeledW);
    unlabeledX.merge(other.unlabeledX);
    unlabeledW.merge(other.unlabeledW);
    labels.merge(other.labels);
    for (int view = 0; view < extremes.size(); view++) {
      extremes.get(view).merge(other.extremes.get(view));
    }
    labeled += other.labeled;
    unlabeled += other.unlabeled;
    withoutPrivileged += other.withoutPrivileged;
    unlabeledWeightWithoutW += other.unlabeledWeightWithoutW;
    unlabeledWithoutW.merge(other.unlabeledWithoutW);
    weightless += other.weightless;
    negativeLabel |= other.negativeLabel;
    labelAboveOne |= other.labelAboveOne;
    needsFills |= other.needsFills;
    return this;
  }

  double[] featureMeans() {
    return IntStream.range(0, labeledX.size())
        .mapToDouble(labeledX.plus(unlabeledX)::mean)
        .toArray();
  }

  /** Sets the statistics of columns that vary only by rounding noise to those of a constant. */
  void flatten(Outliers outliers) {
    flatten(outliers.features(), labeledX, unlabeledX);
    flatten(outliers.privileged(), labeledW, unlabeledW);
  }

  private static void flatten(List<Fence> fences, ColumnStats... views) {
    for (Fence fence : fences) {
      if (fence.low() == fence.high()) {
        Arrays.stream(views).forEach(stats -> stats.flatten(fence.column(), fence.fill()));
      }
    }
  }
}
