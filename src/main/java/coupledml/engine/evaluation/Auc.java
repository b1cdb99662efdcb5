package coupledml.engine.evaluation;

import static java.util.Objects.requireNonNull;

import coupledml.model.task.Task;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Each segment's AUC, which is the mean area under its ROC curves. It is undefined for a segment
 * with only one class.
 */
final class Auc {
  private final List<RocCurve> curves;

  /** The ranked rows. It is null if there are no curves, so that no sort is needed. */
  private final EvaluationRows.@Nullable Ranking ranking;

  Auc(Task task, EvaluationRows rows, Map<Integer, Totals> totals) {
    curves =
        totals.entrySet().stream()
            .flatMap(segment -> RocCurve.of(task, segment.getKey(), segment.getValue()).stream())
            .toList();
    ranking = curves.isEmpty() ? null : rows.rank(curves);
  }

  boolean isDefined(int segment) {
    return curvesOf(segment).findAny().isPresent();
  }

  double value(int segment) {
    return Math.min(
        1, curvesOf(segment).mapToDouble(requireNonNull(ranking)::area).average().orElseThrow());
  }

  GroupSums influence() {
    return ranking == null ? new GroupSums() : ranking.influence();
  }

  /**
   * Returns the largest effective sample size that the confidence interval may assume. The few rows
   * of a rare class may get similar ranks by chance, which would make the observed variance too
   * small. So the limit is the sample size that corresponds to the variance of random ranks.
   */
  double mostTrials(int segment) {
    return 1
        / curvesOf(segment)
            .mapToDouble(curve -> curve.varianceByChance() / curve.curves() / curve.curves())
            .sum();
  }

  private Stream<RocCurve> curvesOf(int segment) {
    return curves.stream().filter(curve -> curve.segment() == segment);
  }
}
