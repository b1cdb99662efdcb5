package coupledml.model.predictor;

import coupledml.math.Blas;
import coupledml.math.Matern;
import coupledml.math.Matrices;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.UnaryOperator;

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

  /** Returns the basis of only these centres. */
  public MaternBasis only(int[] kept) {
    UnaryOperator<double[]> pick = all -> Arrays.stream(kept).mapToDouble(c -> all[c]).toArray();
    return new MaternBasis(
        scales, Arrays.stream(centres).map(pick).toArray(double[][]::new), pick.apply(squares));
  }

  /** Returns the row's distance from each of the first {@code count} centres. */
  public double[] distances(double[] row, int count) {
    double[] distances = new double[count];
    writeSquaredDistances(row, new double[scales.length], distances);
    for (int c = 0; c < count; c++) {
      // Rounding may leave a square just below zero.
      distances[c] = Math.sqrt(Math.abs(distances[c]));
    }
    return distances;
  }

  public double[] values(double[] row) {
    double[] values = new double[size()];
    writeSquaredDistances(row, new double[scales.length], values);
    Matern.ofSquares(values, values.length);
    return values;
  }

  /**
   * Fills {@code target} with the row's squared distances from the first centres, as |x|² + |c|² −
   * 2x·c.
   *
   * @param factors working space, with one entry for each column
   */
  void writeSquaredDistances(double[] row, double[] factors, double[] target) {
    double own = 0;
    for (int j = 0; j < factors.length; j++) {
      double scaled = scales[j] * row[j];
      factors[j] = -2 * scaled;
      own += scaled * scaled;
    }
    for (int c = 0; c < target.length; c++) {
      target[c] = squares[c] + own;
    }
    Blas.addRows(target, factors, centres, 0, factors.length, target.length);
  }
}
