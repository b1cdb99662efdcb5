package coupledml.engine.stack;

import coupledml.engine.algebra.CentredRows;
import coupledml.math.Blas;
import coupledml.math.RowVector;
import coupledml.model.predictor.LinearPredictor;
import java.util.Arrays;
import java.util.List;

/**
 * Ridge regression on sparse rows, with a free intercept, by preconditioned conjugate gradients.
 */
final class SparseRidge {
  // The fit becomes a column for other models, which cannot tell a more exact one.
  private static final double TOLERANCE = 0.02;
  private static final int MOST_STEPS = 30;

  private final CentredRows rows;
  private final double[] squares;
  private final double weight;

  /** A row of weight 0 takes no part, and can be scored as held out. */
  SparseRidge(List<RowVector> rows, double[] weights) {
    this.rows = new CentredRows(rows, weights);
    this.squares = this.rows.squares();
    this.weight = Arrays.stream(weights).sum();
  }

  /**
   * The fit to the targets less their mean.
   *
   * @param penalty in units of a centred row's squared length. For one-hot rows it shrinks each
   *     level's mean as so many rows at the common mean would.
   */
  LinearPredictor solve(double[] targets, double penalty) {
    double ridge = penalty * Math.max(1e-12, Arrays.stream(squares).sum() / weight);
    double[] solution = new double[squares.length];
    double[] residual = rows.combined(targets);
    double[] direction = new double[solution.length];
    double[] scaled = new double[solution.length];
    double first = 0;
    double previous = 1;
    for (int step = 0; step < MOST_STEPS; step++) {
      Arrays.setAll(scaled, j -> residual[j] / (squares[j] + ridge));
      double size = Blas.dot(residual, scaled);
      first = step == 0 ? size : first;
      if (!(size > TOLERANCE * TOLERANCE * first)) {
        break;
      }
      double carried = size / previous;
      Arrays.setAll(direction, j -> scaled[j] + carried * direction[j]);
      double[] image = rows.scatter(direction);
      Blas.addScaled(image, ridge, direction, 0, image.length);
      double length = size / Blas.dot(direction, image);
      Blas.addScaled(solution, length, direction, 0, solution.length);
      Blas.addScaled(residual, -length, image, 0, residual.length);
      previous = size;
    }
    return new LinearPredictor(-Blas.dot(rows.mean(), solution), solution);
  }
}
