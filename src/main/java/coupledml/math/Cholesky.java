package coupledml.math;

import coupledml.BadInputException;
import java.util.Arrays;

/**
 * Factors the leading block G of a symmetric positive semidefinite matrix [[G, B], [Bᵀ, C]] as RᵀR,
 * which also leaves the Schur complement C − BᵀG⁻¹B. Only the upper triangle is read.
 *
 * <p>A singular G, as with duplicate columns and no penalty, gets a ridge of 10⁻¹⁰ of its diagonal.
 * Among the equally good solutions, that selects approximately the one of minimum norm.
 */
public final class Cholesky {
  private static final double SINGULAR = 1e-12;
  private static final double FIRST_RIDGE = 1e-10;

  private final double[][] factor;
  private final int size;

  private Cholesky(double[][] factor, int size) {
    this.factor = factor;
    this.size = size;
  }

  public static Cholesky of(double[][] matrix) {
    return ofLeadingBlock(matrix, matrix.length);
  }

  public static Cholesky ofLeadingBlock(double[][] matrix, int size) {
    for (double ridge = 0; ridge < 1; ridge = Math.max(FIRST_RIDGE, ridge * 100)) {
      double[][] factor = new double[matrix.length][];
      if (eliminate(matrix, size, ridge, factor)) {
        return new Cholesky(factor, size);
      }
    }
    throw new BadInputException(
        "The equations overflow. Rescale the columns, weights or penalties that hold huge values.");
  }

  private static boolean eliminate(double[][] matrix, int size, double ridge, double[][] factor) {
    int total = matrix.length;
    for (int i = 0; i < total; i++) {
      double[] row = matrix[i].clone();
      factor[i] = row;
      Blas.addProducts(row, factor, Math.min(i, size), i, -1, i, total);
      if (i >= size) {
        continue;
      }
      double diagonal = matrix[i][i];
      if (diagonal <= 0) {
        // This column is zero in every row, so its coefficient stays at zero.
        Arrays.fill(row, 0);
        row[i] = Double.POSITIVE_INFINITY;
        continue;
      }
      row[i] += ridge * diagonal;
      if (!(row[i] > SINGULAR * diagonal)) {
        return false;
      }
      double inverseRoot = 1 / Math.sqrt(row[i]);
      for (int j = i; j < total; j++) {
        row[j] *= inverseRoot;
      }
    }
    return true;
  }

  /** Solves G·solution = rightSide. */
  public double[] solve(double[] rightSide) {
    double[] solution = Arrays.copyOf(rightSide, size);
    for (int i = 0; i < size; i++) {
      solution[i] /= factor[i][i];
      Blas.addScaled(solution, -solution[i], factor[i], i + 1, size);
    }
    for (int i = size - 1; i >= 0; i--) {
      double sum = solution[i];
      for (int j = i + 1; j < size; j++) {
        sum -= factor[i][j] * solution[j];
      }
      solution[i] = sum / factor[i][i];
    }
    return solution;
  }

  /**
   * Rᵀ·noise. If the noise is independent with a variance of 1, the result has the covariance G.
   */
  public double[] correlate(double[] noise) {
    double[] result = new double[size];
    for (int i = 0; i < size; i++) {
      Blas.addScaled(result, noise[i], factor[i], i, size);
    }
    return result;
  }

  /** G⁻¹, for a G with a positive diagonal. */
  public double[][] inverse() {
    double[][] root = new double[size][size];
    double[] column = new double[size];
    for (int i = 0; i < size; i++) {
      for (int k = 0; k < i; k++) {
        column[k] = -factor[k][i] / factor[i][i];
      }
      Blas.addRows(root[i], column, root, 0, i, i);
      root[i][i] = 1 / factor[i][i];
    }
    double[][] inverse = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int k = i; k < size; k++) {
        column[k] = root[k][i];
      }
      Blas.addRows(inverse[i], column, root, i, size, i + 1);
      for (int j = 0; j < i; j++) {
        inverse[j][i] = inverse[i][j];
      }
    }
    return inverse;
  }

  /** Entry (i, j) of the Schur complement. */
  public double schur(int i, int j) {
    return factor[size + Math.min(i, j)][size + Math.max(i, j)];
  }
}
