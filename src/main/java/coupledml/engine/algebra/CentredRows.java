package coupledml.engine.algebra;

import coupledml.math.Blas;
import coupledml.math.Cancellation;
import coupledml.math.RowVector;
import java.util.Arrays;
import java.util.List;

/**
 * A matrix of sparse rows minus their mean. The mean is subtracted only inside products, so the
 * rows stay sparse.
 */
public final class CentredRows {
  private final List<RowVector> rows;
  private final double[] weights;
  private final double[] mean;

  /**
   * Creates the matrix. The weights apply to the mean and to {@link #scatter}, and must not all be
   * zero.
   */
  public CentredRows(List<RowVector> rows, double[] weights) {
    this.rows = rows;
    this.weights = weights;
    this.mean = new double[rows.get(0).size()];
    double total = Arrays.stream(weights).sum();
    for (int i = 0; i < weights.length; i++) {
      add(mean, weights[i] / total, rows.get(i));
    }
  }

  private static void add(double[] target, double scale, RowVector row) {
    for (int k = 0; scale != 0 && k < row.stored(); k++) {
      target[row.indexAt(k)] += scale * row.values()[k];
    }
  }

  public double[] mean() {
    return mean;
  }

  /** Each centred row's product with a vector. */
  public double[] times(double[] vector) {
    double offset = Blas.dot(mean, vector);
    double[] products = new double[weights.length];
    Arrays.setAll(products, i -> rows.get(i).dot(vector) - offset);
    return products;
  }

  /** Σ weight·factor·(row − mean). */
  public double[] combined(double[] factors) {
    double[] sum = new double[mean.length];
    for (int i = 0; i < weights.length; i++) {
      add(sum, weights[i] * factors[i], rows.get(i));
    }
    Blas.addScaled(sum, -Blas.dot(weights, factors), mean, 0, sum.length);
    return sum;
  }

  /** The scatter matrix, Σ weight·(row − mean)(row − mean)ᵀ, times a vector. */
  public double[] scatter(double[] vector) {
    Cancellation.check();
    return combined(times(vector));
  }

  /** The diagonal of the scatter matrix. */
  public double[] squares() {
    double total = Arrays.stream(weights).sum();
    double[] squares = Arrays.stream(mean).map(value -> -total * value * value).toArray();
    for (int i = 0; i < weights.length; i++) {
      RowVector row = rows.get(i);
      for (int k = 0; k < row.stored(); k++) {
        squares[row.indexAt(k)] += weights[i] * row.values()[k] * row.values()[k];
      }
    }
    return squares;
  }
}
