package coupledml.math;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Gaussian elimination with row pivoting, for the coupled Jacobian, which is not symmetric. It uses
 * the vectorised loops of {@link Blas}, because cross-validation factors hundreds of such matrices.
 */
public final class LuFactor {
  private final double[][] rows;
  private final int[] order;

  public LuFactor(double[][] matrix) {
    int size = matrix.length;
    rows = Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
    order = IntStream.range(0, size).toArray();
    for (int k = 0; k < size; k++) {
      Cancellation.check();
      pivot(k);
      for (int i = k + 1; i < size; i++) {
        rows[i][k] /= rows[k][k];
        if (rows[i][k] != 0) {
          Blas.addScaled(rows[i], -rows[i][k], rows[k], k + 1, size);
        }
      }
    }
  }

  private void pivot(int k) {
    int best = k;
    for (int i = k + 1; i < rows.length; i++) {
      best = Math.abs(rows[i][k]) > Math.abs(rows[best][k]) ? i : best;
    }
    double[] row = rows[best];
    rows[best] = rows[k];
    rows[k] = row;
    int position = order[best];
    order[best] = order[k];
    order[k] = position;
    // This unknown occurs in no equation. An infinite pivot makes its solution zero.
    row[k] = row[k] == 0 ? Double.POSITIVE_INFINITY : row[k];
  }

  public double[] solve(double[] rightSide) {
    double[] solution = new double[rows.length];
    for (int i = 0; i < solution.length; i++) {
      double sum = rightSide[order[i]];
      for (int j = 0; j < i; j++) {
        sum -= rows[i][j] * solution[j];
      }
      solution[i] = sum;
    }
    for (int i = solution.length - 1; i >= 0; i--) {
      double sum = solution[i];
      for (int j = i + 1; j < solution.length; j++) {
        sum -= rows[i][j] * solution[j];
      }
      solution[i] = sum / rows[i][i];
    }
    return solution;
  }
}
