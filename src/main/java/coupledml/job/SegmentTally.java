package coupledml.job;

import coupledml.columns.EvaluationTable;
import coupledml.engine.evaluation.ExpectedError;
import coupledml.model.drift.DriftCounts;
import coupledml.model.drift.DriftMonitor;
import coupledml.model.task.Task;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** The sums that need no labels, over the rows of a table or of one segment. */
final class SegmentTally implements Serializable {
  private static final long serialVersionUID = 1L;

  long labeled;
  long unlabeled;

  /** How many rows the teacher scored. */
  long withPrivileged;

  final ExpectedError expected;

  /** Null for a model without drift summaries. */
  final @Nullable DriftCounts drift;

  SegmentTally(Task task, @Nullable DriftMonitor monitor) {
    this.expected = new ExpectedError(task);
    this.drift = monitor == null ? null : monitor.newCounts();
  }

  void add(EvaluationTable.Row row) {
    if (row.labeled() == null) {
      unlabeled++;
    } else {
      labeled++;
    }
    if (row.teacherOutputs() != null) {
      withPrivileged++;
      expected.add(row.outputs(), row.teacherOutputs(), row.weight());
    }
    if (drift != null && row.bins() != null) {
      drift.add(row.bins());
    }
  }

  SegmentTally merge(SegmentTally other) {
    labeled += other.labeled;
    unlabeled += other.unlabeled;
    withPrivileged += other.withPrivileged;
    expected.merge(other.expected);
    if (drift != null && other.drift != null) {
      drift.merge(other.drift);
    }
    return this;
  }
}
