package coupledml.model.predictor;

import coupledml.math.Blas;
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

  /** The distance from each of the first centres. */
  public double[] distances(double[] row, int count) {
    double[] factors = new double[scales.length];
    double own = 0;
    for (int j = 0; j < factors.length; j++) {
      double scaled = scales[j] * row[j];
      factors[j] = -2 * scaled;
      own += scaled * scaled;
    }
    double[] distances = Arrays.copyOf(squares, count);
    Blas.addRows(distances, factors, centres, 0, factors.length, count);
    for (int c = 0; c < count; c++) {
      // Rounding may leave a square just below zero.
      distances[c] = Math.sqrt(Math.abs(distances[c] + own));
    }
    return distances;
  }

  public double[] values(double[] row) {
    double[] values = distances(row, size());
    for (int c = 0; c < values.length; c++) {
      values[c] = (1 + values[c]) * Math.exp(-values[c]);
    }
    return values;
  }
}
