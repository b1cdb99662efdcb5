package coupledml.math;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Small dense matrices as arrays of rows. Every result is a new array. */
public final class Matrices {
  private Matrices() {}

  /** The leading {@code size} rows and columns of a + scale·b. */
  public static double[][] sum(double[][] a, double scale, double[][] b, int size) {
    double[][] sum = new double[size][];
    for (int i = 0; i < size; i++) {
      sum[i] = Arrays.copyOf(a[i], size);
      Blas.addScaled(sum[i], scale, b[i], 0, size);
    }
    return sum;
  }

  /**
   * Returns the first {@code rows} entries of matrix·vector. A vector that is too short is padded
   * with zeros.
   */
  public static double[] times(double[][] matrix, double[] vector, int rows) {
    double[] product = new double[rows];
    Arrays.setAll(product, i -> Blas.dot(vector, matrix[i]));
    return product;
  }

  /** Returns the submatrix with these row and column indices. */
  public static double[][] select(double[][] matrix, int[] indices) {
    double[][] part = new double[indices.length][indices.length];
    for (int i = 0; i < indices.length; i++) {
      for (int j = 0; j < indices.length; j++) {
        part[i][j] = matrix[indices[i]][indices[j]];
      }
    }
    return part;
  }

  /** Solves (gram + penalty·I)·solution = rightSide, with no penalty on entry 0, the intercept. */
  public static double[] ridge(double[][] gram, double penalty, double[] rightSide) {
    double[][] penalised = new double[rightSide.length][];
    for (int i = 0; i < penalised.length; i++) {
      penalised[i] = Arrays.copyOf(gram[i], penalised.length);
      penalised[i][i] += i == 0 ? 0 : penalty;
    }
    return Cholesky.of(penalised).solve(rightSide);
  }

  /** The point that lies this share of the way from one vector to another. */
  public static double[] between(double[] from, double[] to, double share) {
    return IntStream.range(0, from.length)
        .mapToDouble(i -> (1 - share) * from[i] + share * to[i])
        .toArray();
  }

  public static double[][] transpose(double[][] matrix, int columns) {
    double[][] turned = new double[columns][matrix.length];
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < columns; j++) {
        turned[j][i] = matrix[i][j];
      }
    }
    return turned;
  }

  public static double[] difference(double[] a, double[] b) {
    double[] difference = a.clone();
    Blas.addScaled(difference, -1, b, 0, difference.length);
    return difference;
  }
}
