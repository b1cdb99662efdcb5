package coupledml.engine.additive;

import coupledml.math.RowVector;
import coupledml.model.predictor.LinearTerm;
import java.util.Arrays;
import java.util.List;

/**
 * Fits a {@link LinearTerm} as a ridge regression, by one pass of coordinate descent over the
 * entries that are not zero. While it is fitted, the term has its own intercept. Without one,
 * features that are non-zero in most rows would converge slowly.
 */
final class LinearTermFit implements TermFit {
  /**
   * The ridge penalty. It shrinks a category's effect as if the category had this many more rows
   * with no effect.
   */
  private static final double RIDGE = 1;

  private final int from;
  private final int rowCount;
  private final double[][] weights;
  private final double[] constants;

  // The entries of feature j are those from starts[j] up to starts[j + 1].
  private final int[] starts;
  private final int[] rows;
  private final double[] entries;

  /**
   * The mean square of each feature's non-zero entries. It scales the ridge penalty, so that the
   * fit does not depend on the feature's unit.
   */
  private final double[] squares;

  LinearTermFit(int from, int to, List<RowVector> table, int outputs) {
    this.from = from;
    this.rowCount = table.size();
    this.weights = new double[outputs][to - from];
    this.constants = new double[outputs];
    this.starts = new int[to - from + 1];
    forEachEntry(table, (row, feature, value) -> starts[feature + 1]++);
    Arrays.parallelPrefix(starts, Integer::sum);
    this.rows = new int[starts[to - from]];
    this.entries = new double[rows.length];
    this.squares = new double[to - from];
    int[] next = starts.clone();
    forEachEntry(
        table,
        (row, feature, value) -> {
          rows[next[feature]] = row;
          entries[next[feature]++] = value;
          squares[feature] += value * value / (starts[feature + 1] - starts[feature]);
        });
  }

  private interface EntryVisitor {
    void visit(int row, int feature, double value);
  }

  private void forEachEntry(List<RowVector> table, EntryVisitor visitor) {
    for (int i = 0; i < table.size(); i++) {
      RowVector x = table.get(i);
      int end = x.storedBefore(from + weights[0].length);
      for (int k = x.storedBefore(from); k < end; k++) {
        if (x.values()[k] != 0) {
          visitor.visit(i, x.indexAt(k) - from, x.values()[k]);
        }
      }
    }
  }

  @Override
  public void improve(int output, Quadratic loss, double step) {
    double[] residuals = loss.residuals();
    double[] curvatures = loss.curvatures();
    double[] own = weights[output];
    // Rows with many non-zero entries, such as texts, are easier to overfit, so they get a larger
    // penalty.
    double ridge = RIDGE * loss.typicalCurvature() * Math.max(1, (double) rows.length / rowCount);
    double totalCurvature = loss.typicalCurvature() * rowCount;
    // The change of the intercept is applied to the residuals only at the end, so that the loop
    // visits only non-zero entries.
    double shift = 0;
    for (int j = 0; j < own.length; j++) {
      if (squares[j] == 0) {
        continue;
      }
      double descent = -ridge * squares[j] * own[j];
      double curvature = 0;
      double overlap = 0;
      for (int e = starts[j]; e < starts[j + 1]; e++) {
        double weighted = curvatures[rows[e]] * entries[e];
        descent += entries[e] * residuals[rows[e]] - weighted * shift;
        curvature += weighted * entries[e];
        overlap += weighted;
      }
      double centred = Math.max(0, curvature - overlap * overlap / totalCurvature);
      double change = step * descent / (centred + ridge * squares[j]);
      for (int e = starts[j]; e < starts[j + 1]; e++) {
        residuals[rows[e]] -= curvatures[rows[e]] * entries[e] * change;
      }
      own[j] += change;
      shift -= change * overlap / totalCurvature;
    }
    constants[output] += shift;
    for (int i = 0; i < rowCount; i++) {
      residuals[i] -= curvatures[i] * shift;
    }
  }

  @Override
  public double[] onRows(int output) {
    double[] onRows = new double[rowCount];
    Arrays.fill(onRows, constants[output]);
    for (int j = 0; j < squares.length; j++) {
      for (int e = starts[j]; e < starts[j + 1]; e++) {
        onRows[rows[e]] += weights[output][j] * entries[e];
      }
    }
    return onRows;
  }

  @Override
  public void addTo(Finished model, int output, double mean) {
    model.intercept += constants[output];
    model.linearTerms.add(
        new LinearTerm(from, Arrays.stream(weights[output]).map(Finished::rounded).toArray()));
  }
}
