package coupledml.model.predictor;

import coupledml.math.Blas;
import coupledml.math.MaternTable;
import coupledml.math.Matrices;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The functions (1 + r)·exp(−r), where r is the distance of the scaled row from a centre.
 *
 * @param centres scaled already, and with a row for each column, so that the loops run across
 *     centres
 * @param squares the squared length of each centre
 */
public record MaternBasis(double[] scales, double[][] centres, double[] squares)
    implements Serializable {
  /** A basis around these rows, which are not yet scaled. */
  public static MaternBasis around(double[][] rows, double[] scales) {
    double[][] centres = Matrices.transpose(rows, scales.length);
    double[] squares = new double[rows.length];
    for (int j = 0; j < scales.length; j++) {
      for (int c = 0; c < rows.length; c++) {
        centres[j][c] *= scales[j];
        squares[c] += centres[j][c] * centres[j][c];
      }
    }
    return new MaternBasis(scales, centres, squares);
  }

  public int size() {
    return squares.length;
  }

  /** Returns the row's distance from each of the first {@code count} centres. */
  public double[] distances(double[] row, int count) {
    double[] distances = Arrays.copyOf(squares, count);
    double own = subtractProducts(distances, count, row);
    for (int c = 0; c < count; c++) {
      // Rounding may leave a square just below zero.
      distances[c] = Math.sqrt(Math.abs(distances[c] + own));
    }
    return distances;
  }

  public double[] values(double[] row) {
    double[] values = new double[size()];
    fillValues(row, values);
    return values;
  }

  /** Writes the values into the first entries of an array that the caller reuses. */
  void fillValues(double[] row, double[] values) {
    int count = size();
    System.arraycopy(squares, 0, values, 0, count);
    double own = subtractProducts(values, count, row);
    for (int c = 0; c < count; c++) {
      values[c] = MaternTable.at(values[c] + own);
    }
  }

  /**
   * Subtracts twice the scaled row's product with each centre, and returns the row's squared
   * length. With the centres' own squares, that gives the squared distances.
   */
  private double subtractProducts(double[] byCentre, int count, double[] row) {
    double[] factors = new double[scales.length];
    double own = 0;
    for (int j = 0; j < factors.length; j++) {
      double scaled = scales[j] * row[j];
      factors[j] = -2 * scaled;
      own += scaled * scaled;
    }
    Blas.addRows(byCentre, factors, centres, 0, factors.length, count);
    return own;
  }
}
