package coupledml.job;

import coupledml.columns.EvaluationTable;
import coupledml.engine.evaluation.EvaluatedRow;
import coupledml.engine.evaluation.EvaluationRows;
import coupledml.model.drift.DriftMonitor;
import coupledml.model.task.Task;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The scored rows of a small file. They have no segments, because choosing those needs Spark. */
record DriverScoredRows(List<EvaluationTable.Row> rows, Task task, @Nullable DriftMonitor monitor)
    implements ScoredRows {
  @Override
  public SortedMap<Integer, SegmentTally> tallies() {
    SortedMap<Integer, SegmentTally> tallies = new TreeMap<>();
    for (EvaluationTable.Row row : rows) {
      tallies
          .computeIfAbsent(EvaluatedRow.NO_SEGMENT, unused -> new SegmentTally(task, monitor))
          .add(row);
    }
    return tallies;
  }

  private Stream<EvaluatedRow> labeled() {
    return rows.stream().map(EvaluationTable.Row::labeled).filter(Objects::nonNull);
  }

  @Override
  public EvaluationRows labeled(Change change, boolean grouped) {
    return EvaluationRows.of(labeled().map(change::apply).toList(), grouped);
  }

  @Override
  public Map<Integer, Long> countGroups() {
    return Map.of(EvaluatedRow.NO_SEGMENT, labeled().map(EvaluatedRow::group).distinct().count());
  }

  @Override
  public void close() {}
}
