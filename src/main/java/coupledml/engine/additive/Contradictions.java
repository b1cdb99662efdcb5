package coupledml.engine.additive;

import coupledml.Finding;
import coupledml.engine.data.Example;
import coupledml.engine.data.LabeledSample;
import coupledml.engine.evaluation.ClusteredMean;
import coupledml.model.encoding.Cells;
import coupledml.model.predictor.Predictor;
import coupledml.model.task.Task;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Finds monotone constraints that the labels clearly contradict. It subtracts from each label the
 * model's prediction with the constrained column held at its median, which removes the effects of
 * the other columns. It then tests whether this partial residual moves in the wrong direction
 * between two adjacent ranges of the constrained column.
 */
public record Contradictions(
    Constraints constraints, Task task, Predictor model, LabeledSample labeled) {
  private static final int QUARTERS = 4;
  private static final int FEWEST_LABELS_IN_A_RANGE = 8;

  /**
   * A z-score beyond this value counts as a contradiction. Each column is tested on ten pairs of
   * ranges, and each of those tests gives a false alarm about once in 2,000 times.
   */
  private static final double BEYOND_CHANCE = 3.3;

  public List<Finding> warnings() {
    return constraints.features().stream().filter(this::isContradicted).map(this::warning).toList();
  }

  private Finding warning(int feature) {
    Direction direction = constraints.of(feature);
    return Finding.of(
        "The labels contradict the constraint on %s: over all or part of its range, %s clearly %s"
            + " as that column increases. The model obeys the constraint, which makes it less"
            + " accurate. Check the direction, or take the column out of %s.",
        Cells.quote(constraints.nameOf(feature)),
        task.usesLogOdds() ? "the share of the positive class" : "the label",
        direction == Direction.INCREASING ? "falls" : "rises",
        Constraints.option(direction));
  }

  private boolean isContradicted(int feature) {
    List<Example> rows = labeled.rows();
    double[] sorted = rows.stream().mapToDouble(row -> row.x().get(feature)).sorted().toArray();
    double median = sorted[sorted.length / 2];
    double[] rest =
        rows.stream()
            .mapToDouble(
                row ->
                    task.targets(task.truth(row.label()))[0]
                        - task.targets(model.predict(row.x().with(feature, median)))[0])
            .toArray();
    int[] quarter =
        rows.stream().mapToInt(row -> quarterOf(row.x().get(feature), sorted)).toArray();
    for (int from = 0; from < QUARTERS; from++) {
      for (int cut = from + 1; cut < QUARTERS; cut++) {
        for (int to = cut + 1; to <= QUARTERS; to++) {
          double rise = zScore(rest, within(quarter, from, cut), within(quarter, cut, to));
          if (rise * constraints.of(feature).sign < -BEYOND_CHANCE) {
            return true;
          }
        }
      }
    }
    return false;
  }

  /**
   * Returns the quartile group of a value, from 0 to 3. Tied values are placed by their mid-rank.
   */
  private static int quarterOf(double value, double[] sorted) {
    double rank = (countBelow(value, sorted) + countBelow(Math.nextUp(value), sorted)) / 2.0;
    return (int) (QUARTERS * rank / sorted.length);
  }

  private static int countBelow(double value, double[] sorted) {
    int low = 0;
    int high = sorted.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (sorted[middle] < value) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private static IntPredicate within(int[] quarter, int from, int to) {
    return row -> quarter[row] >= from && quarter[row] < to;
  }

  /** How far the upper range's mean lies above the lower one's, in standard errors. */
  private double zScore(double[] values, IntPredicate inLower, IntPredicate inUpper) {
    ClusteredMean lower = mean(values, inLower);
    ClusteredMean upper = mean(values, inUpper);
    if (Math.min(lower.clusters(), upper.clusters()) < FEWEST_LABELS_IN_A_RANGE) {
      return 0;
    }
    // The rows of a small range may agree by chance, so use at least the pooled variance.
    ClusteredMean both = mean(values, inLower.or(inUpper));
    double pooled =
        both.variance()
            * both.effectiveGroups()
            * (1 / lower.effectiveGroups() + 1 / upper.effectiveGroups());
    double variance = Math.max(pooled, lower.variance() + upper.variance());
    return variance > 0 ? (upper.mean() - lower.mean()) / Math.sqrt(variance) : 0;
  }

  private ClusteredMean mean(double[] values, IntPredicate counted) {
    double[] weights =
        IntStream.range(0, values.length)
            .mapToDouble(row -> counted.test(row) ? labeled.rows().get(row).weight() : 0)
            .toArray();
    return ClusteredMean.of(values, weights, labeled::cluster);
  }
}
