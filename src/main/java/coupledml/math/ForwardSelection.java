package coupledml.math;

import java.util.Arrays;

/**
 * Forward stepwise regression of one or more targets on the same columns. Each step adds the column
 * that lowers the targets' total squared error most, with all coefficients refitted. The steps form
 * a pivoted Cholesky factorisation of the columns' scatter, so they need no pass over the rows.
 */
public final class ForwardSelection {
  /**
   * The ridge penalty, as a share of each column's own scatter. It keeps nearly equal columns from
   * getting huge coefficients of opposite signs.
   */
  private static final double RIDGE = 1e-9;

  private final Moments moments;
  private final int columns;
  private final int[] order;

  /** For each step, its row of the Cholesky factor, across all columns and then the targets. */
  private final double[][] factor;

  /** For each number of steps, the share of the targets' variance that is still unexplained. */
  private final double[] unexplained;

  private int steps;

  /**
   * Takes up to {@code mostSteps} steps.
   *
   * @param moments those of {@code columns} columns, followed by the targets
   */
  public ForwardSelection(Moments moments, int columns, int mostSteps) {
    this.moments = moments;
    this.columns = columns;
    this.order = new int[mostSteps];
    this.factor = new double[mostSteps][];
    this.unexplained = new double[mostSteps + 1];
    int size = moments.mean().length;
    // What the chosen columns leave of each column's scatter, and of its products with the targets.
    double[] variances = new double[columns];
    Arrays.setAll(variances, j -> (1 + RIDGE) * moments.scatter()[j][j]);
    double[][] products = new double[size - columns][];
    Arrays.setAll(products, k -> Arrays.copyOf(moments.scatter()[columns + k], columns));
    double total = 0;
    for (int target = columns; target < size; target++) {
      total += moments.scatter()[target][target];
    }
    unexplained[0] = 1;
    for (; steps < mostSteps; steps++) {
      int best = -1;
      double bestGain = 0;
      for (int j = 0; j < columns; j++) {
        double gain = variances[j] > 0 ? gain(products, j, variances[j]) / total : 0;
        // Compared as floats, so that a tie goes to the first column and is not left to rounding.
        if ((float) gain > (float) bestGain) {
          best = j;
          bestGain = gain;
        }
      }
      if (best < 0) {
        break;
      }
      unexplained[steps + 1] = unexplained[steps] - bestGain;
      choose(best, variances, products);
    }
  }

  private static double gain(double[][] products, int column, double variance) {
    double gain = 0;
    for (double[] ofTarget : products) {
      gain += ofTarget[column] / variance * ofTarget[column];
    }
    return gain;
  }

  private void choose(int column, double[] variances, double[][] products) {
    double[] row = new double[moments.mean().length];
    Arrays.setAll(row, j -> moments.scatter()[Math.max(j, column)][Math.min(j, column)]);
    Blas.addProducts(row, factor, steps, column, -1, 0, row.length);
    row[column] = variances[column];
    double root = Math.sqrt(variances[column]);
    Arrays.setAll(row, j -> row[j] / root);
    Arrays.setAll(variances, j -> j == column ? 0 : variances[j] - row[j] * row[j]);
    for (int k = 0; k < products.length; k++) {
      Blas.addScaled(products[k], -row[columns + k], row, 0, columns);
    }
    order[steps] = column;
    factor[steps] = row;
  }

  /**
   * Returns the fewest steps, but at least one, that leave no more than this share of the targets'
   * variance unexplained. It returns 0 if the steps that were taken do not suffice.
   */
  public int stepsFor(double share) {
    for (int count = 1; count <= steps; count++) {
      if (unexplained[count] <= share) {
        return count;
      }
    }
    return 0;
  }

  /** The columns that the first {@code count} steps chose, in ascending order. */
  public int[] chosen(int count) {
    return Arrays.stream(order, 0, count).sorted().toArray();
  }

  /** One target's coefficients after {@code count} steps. A column that is not chosen has 0. */
  public double[] coefficients(int count, int target) {
    double[] coefficients = new double[columns];
    for (int step = count - 1; step >= 0; step--) {
      double rest = factor[step][columns + target] - Blas.dot(coefficients, factor[step]);
      coefficients[order[step]] = rest / factor[step][order[step]];
    }
    return coefficients;
  }

  /** The intercept that goes with one target's coefficients. */
  public double intercept(double[] coefficients, int target) {
    return moments.mean()[columns + target] - Blas.dot(coefficients, moments.mean());
  }
}
