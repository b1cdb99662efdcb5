package coupledml.engine.evaluation;

import coupledml.model.task.Task;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The ROC curve of one class against the rest, within one segment.
 *
 * @param curves how many curves the segment has; its AUC is their mean
 * @param varianceByChance the variance that the area would have with random ranks, divided by 1/4,
 *     which is p(1 − p) at an area of 0.5. Its inverse is therefore an effective sample size.
 */
record RocCurve(
    Task task,
    int segment,
    int positiveClass,
    double positiveWeight,
    double negativeWeight,
    int curves,
    double varianceByChance)
    implements Serializable {

  static List<RocCurve> of(Task task, int segment, Totals totals) {
    long rows = Arrays.stream(totals.classRows).sum();
    int[] ranked =
        task.scoredClasses()
            .filter(k -> totals.classRows[k] > 0 && totals.classRows[k] < rows)
            .toArray();
    return Arrays.stream(ranked)
        .mapToObj(
            k ->
                new RocCurve(
                    task,
                    segment,
                    k,
                    totals.classWeights[k],
                    IntStream.range(0, task.classes())
                        .mapToDouble(other -> other == k ? 0 : totals.classWeights[other])
                        .sum(),
                    ranked.length,
                    (1.0 / totals.classRows[k] + 1.0 / (rows - totals.classRows[k])) / 3))
        .toList();
  }

  double score(EvaluatedRow row) {
    // Adding zero turns −0 into 0, with which it must tie.
    return task.reported(row.outputs())[positiveClass] + 0.0;
  }

  boolean isPositive(EvaluatedRow row) {
    return row.label() == positiveClass;
  }

  /**
   * Returns a row's weight and its weighted influence on the segment's AUC. Both are this curve's
   * part, and the caller sums them over the segment's curves.
   *
   * @param placement DeLong's placement value: the weighted share of the opposite class against
   *     which this row is ranked correctly
   */
  double[] influence(boolean positive, double weight, double placement, double area) {
    return new double[] {
      weight / (positiveWeight + negativeWeight) / curves,
      weight * (placement - area) / (positive ? positiveWeight : negativeWeight) / curves
    };
  }
}
