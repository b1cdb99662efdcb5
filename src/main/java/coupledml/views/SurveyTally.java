package coupledml.views;

import coupledml.math.ColumnStats;
import coupledml.math.RowVector;
import java.io.Serializable;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The running state of a survey. Its size depends on the columns and the sample limit alone. */
final class SurveyTally<T extends Tally<T>> implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Folding folding;
  final T learner;
  final DistinctRows sample;
  final TreeMap<Double, Long> labelCounts = new TreeMap<>();
  final ColumnStats labeledX;
  final ColumnStats labeledW;
  final ColumnStats unlabeledX;
  final ColumnStats unlabeledW;
  final ColumnStats labels = new ColumnStats(1);
  long labeled;
  long unlabeled;
  long withoutPrivileged;
  long weightless;
  boolean needsFills;

  SurveyTally(SurveyPlan<T> plan, int xSize, int wSize) {
    folding = plan.folding();
    learner = plan.tallies().create();
    sample = new DistinctRows(plan.sampleLimit(), folding.seed());
    labeledX = new ColumnStats(xSize);
    unlabeledX = new ColumnStats(xSize);
    labeledW = new ColumnStats(wSize);
    unlabeledW = new ColumnStats(wSize);
  }

  void add(Example example) {
    if (example.weight() == 0) {
      weightless++;
      return;
    }
    RowVector w = example.w();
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
      sample.offer(example, this::spill);
    } else {
      unlabeled++;
      if (w != null) {
        unlabeledX.add(example.x(), example.weight());
        learner.addUnlabeled(example);
      }
    }
  }

  private void countLabel(double label, long count) {
    if (labelCounts.size() <= Survey.MAX_CLASSES) {
      labelCounts.merge(label, count, Long::sum);
    }
  }

  private void spill(DistinctRows.Drawn spare) {
    learner.addUnsampled(spare.row(), folding.byHash(spare));
  }

  SurveyTally<T> merge(SurveyTally<T> other) {
    learner.merge(other.learner);
    sample.merge(other.sample, this::spill);
    other.labelCounts.forEach(this::countLabel);
    labeledX.merge(other.labeledX);
    labeledW.merge(other.labeledW);
    unlabeledX.merge(other.unlabeledX);
    unlabeledW.merge(other.unlabeledW);
    labels.merge(other.labels);
    labeled += other.labeled;
    unlabeled += other.unlabeled;
    withoutPrivileged += other.withoutPrivileged;
    weightless += other.weightless;
    needsFills |= other.needsFills;
    return this;
  }

  double[] featureMeans() {
    return IntStream.range(0, labeledX.size())
        .mapToDouble(labeledX.plus(unlabeledX)::mean)
        .toArray();
  }
}
