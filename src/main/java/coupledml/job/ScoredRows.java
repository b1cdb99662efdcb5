package coupledml.job;

import coupledml.columns.EvaluationTable;
import coupledml.engine.evaluation.EvaluatedRow;
import coupledml.engine.evaluation.EvaluationRows;
import coupledml.model.task.Task;
import java.io.Serializable;
import java.util.Map;
import java.util.SortedMap;

/** The results of one scoring pass over a table, kept so that no later pass runs a model again. */
interface ScoredRows extends AutoCloseable {
  /** Turns a labeled row into the one that is evaluated. */
  interface Change extends Serializable {
    EvaluatedRow apply(EvaluatedRow row);
  }

  static ScoredRows of(EvaluationTable table, Task task) {
    return table
        .rowsOnDriver()
        .<ScoredRows>map(rows -> new DriverScoredRows(rows, task, table.monitor()))
        .orElseGet(() -> new CachedScoredRows(table, task));
  }

  /**
   * The tally of each segment that has a row, and that of all rows under {@link
   * EvaluatedRow#NO_SEGMENT}. Call this first, since it reports bad input.
   */
  SortedMap<Integer, SegmentTally> tallies();

  EvaluationRows labeled(Change change, boolean grouped);

  /** The number of labeled groups in each segment that has any, and in the whole table. */
  Map<Integer, Long> countGroups();

  @Override
  void close();
}
