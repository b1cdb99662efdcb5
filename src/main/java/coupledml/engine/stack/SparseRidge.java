package coupledml.engine.stack;

import coupledml.engine.algebra.CentredRows;
import coupledml.math.Blas;
import coupledml.math.Iteration;
import coupledml.math.QuasiNewton;
import coupledml.math.RowVector;
import coupledml.model.predictor.LinearPredictor;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Ridge regression on sparse rows, with a free intercept, by preconditioned conjugate gradients.
 */
final class SparseRidge {
  // A loose tolerance is enough, because the predictions only serve as a feature for other models.
  private static final double TOLERANCE = 0.02;
  private static final int MOST_STEPS = 30;

  private final CentredRows rows;
  private final double[] squares;
  private final double weight;

  /** Prepares a regression on these rows. To hold a row out, give it a weight of 0. */
  SparseRidge(List<RowVector> rows, double[] weights) {
    this.rows = new CentredRows(rows, weights);
    this.squares = this.rows.squares();
    this.weight = Arrays.stream(weights).sum();
  }

  /**
   * Fits the targets after subtracting their mean.
   *
   * @param penalty the ridge penalty, in units of the mean squared length of a centred row. For
   *     one-hot rows, it shrinks each level's mean as if the level had {@code penalty} more rows at
   *     the overall mean.
   */
  LinearPredictor solve(double[] targets, double penalty) {
    double ridge = penalty * Math.max(1e-12, Arrays.stream(squares).sum() / weight);
    // Scaling each unknown to a curvature of 1 is the Jacobi preconditioner.
    double[] scales = Arrays.stream(squares).map(square -> 1 / Math.sqrt(square + ridge)).toArray();
    double[] rightSide = rows.combined(targets);
    UnaryOperator<double[]> gradient =
        point -> {
          double[] coefficients = scaled(point, scales);
          // The solver starts at the origin, where no pass over the rows is needed.
          double[] sum =
              Arrays.stream(point).allMatch(entry -> entry == 0)
                  ? new double[point.length]
                  : rows.scatter(coefficients);
          for (int j = 0; j < sum.length; j++) {
            sum[j] = (sum[j] + ridge * coefficients[j] - rightSide[j]) * scales[j];
          }
          return sum;
        };
    Iteration limits = new Iteration(MOST_STEPS, TOLERANCE * length(scaled(rightSide, scales)));
    double[] solution =
        scaled(
            QuasiNewton.solveQuadratic(gradient, scales.length, SparseRidge::length, limits)
                .point(),
            scales);
    return new LinearPredictor(-Blas.dot(rows.mean(), solution), solution);
  }

  private static double[] scaled(double[] vector, double[] scales) {
    double[] product = new double[vector.length];
    for (int j = 0; j < product.length; j++) {
      product[j] = vector[j] * scales[j];
    }
    return product;
  }

  private static double length(double[] vector) {
    return Math.sqrt(Blas.dot(vector, vector));
  }
}
