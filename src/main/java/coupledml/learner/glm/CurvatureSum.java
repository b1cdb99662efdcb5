package coupledml.learner.glm;

import coupledml.math.Blas;
import coupledml.math.Moments;
import java.util.Arrays;

/**
 * Sums the blocks of a Jacobian. For each pair of scores a and b, it holds Σ
 * weight·curvature_ab·zzᵀ, where z is the leading entries of a dense row.
 */
final class CurvatureSum {
  private static final int BUFFER = 16;

  private final int scores;
  private final int width;
  private final double[][][] triangles;
  private final double[][] rows;
  private final double[][] factors;
  private int buffered;

  CurvatureSum(int scores, int width) {
    this.scores = scores;
    this.width = width;
    this.triangles = new double[pair(scores, 0)][][];
    Arrays.setAll(triangles, unused -> Moments.triangle(width));
    this.rows = new double[BUFFER][width];
    this.factors = new double[triangles.length][BUFFER];
  }

  private static int pair(int a, int b) {
    return Math.max(a, b) * (Math.max(a, b) + 1) / 2 + Math.min(a, b);
  }

  void add(RowBlock block, int row, double weight, double[] curvature) {
    System.arraycopy(block.values(), block.starts()[row], rows[buffered], 0, width);
    for (int a = 0; a < scores; a++) {
      for (int b = 0; b <= a; b++) {
        factors[pair(a, b)][buffered] = weight * curvature[a * scores + b];
      }
    }
    if (++buffered == BUFFER) {
      flush();
    }
  }

  private void flush() {
    for (int t = 0; t < triangles.length && buffered > 0; t++) {
      double[] h = factors[t];
      Arrays.fill(h, buffered, BUFFER, 0);
      for (int i = 0; i < width; i++) {
        for (int k = 0; k < buffered; k += 4) {
          Blas.addFour(
              triangles[t][i],
              h[k] * rows[k][i],
              rows[k],
              h[k + 1] * rows[k + 1][i],
              rows[k + 1],
              h[k + 2] * rows[k + 2][i],
              rows[k + 2],
              h[k + 3] * rows[k + 3][i],
              rows[k + 3],
              0,
              i + 1);
        }
      }
    }
    buffered = 0;
  }

  /**
   * Adds {@code scale} times these sums to the part of a matrix that starts at {@code firstRow} and
   * {@code firstColumn}.
   */
  void addTo(
      double[][] matrix,
      double scale,
      int firstRow,
      int rowsPerScore,
      int firstColumn,
      int columnsPerScore) {
    flush();
    for (int at = 0; at < scores * scores && scale != 0; at++) {
      int a = at / scores;
      int b = at % scores;
      double[][] triangle = triangles[pair(a, b)];
      for (int i = 0; i < rowsPerScore; i++) {
        double[] target = matrix[firstRow + a * rowsPerScore + i];
        for (int j = 0; j < columnsPerScore; j++) {
          target[firstColumn + b * columnsPerScore + j] +=
              scale * (j <= i ? triangle[i][j] : triangle[j][i]);
        }
      }
    }
  }
}
