package coupledml.engine.stack;

import coupledml.math.Blas;
import coupledml.math.Cholesky;
import coupledml.math.Matrices;
import coupledml.math.Moments;
import java.util.Arrays;

/**
 * Computes the marginal likelihood of a linear prior from the rows' moments, with an unpenalized
 * intercept. The time for a gradient is cubic in the number of columns.
 *
 * @param moments the moments of the columns followed by the targets
 */
record LinearEvidence(Moments moments, int rows) implements Evidence {
  /**
   * Computes the gradient. If the coefficients have the posterior N(m, Σ) and prior variances t,
   * the derivative for column j is 1 − (Σ_jj + m_j²)/t_j.
   */
  @Override
  public double[] gradient(double[] scales, double curved, double linear, double noise) {
    int columns = scales.length;
    double[][] scatter = moments.scatter();
    double[] ridges =
        Arrays.stream(scales).map(scale -> noise / (linear * scale * scale)).toArray();
    double[][] inverse = Cholesky.of(moments.ridgeSystem(columns, j -> ridges[j])).inverse();
    double[] gradient = new double[columns + AMPLITUDES];
    for (int at = columns; at < scatter.length; at++) {
      double[] mean = Matrices.times(inverse, Arrays.copyOf(scatter[at], columns), columns);
      // The sum of the squared residuals and the prior's penalty.
      double misfit = (scatter[at][at] - Blas.dot(mean, scatter[at])) / noise;
      gradient[columns + 2] += (rows - 1 - misfit) / 2;
      for (int j = 0; j < columns; j++) {
        double slope = 1 - ridges[j] * (inverse[j][j] + mean[j] * mean[j] / noise);
        gradient[j] += slope;
        gradient[columns + 1] += slope / 2;
        gradient[columns + 2] -= slope / 2;
      }
    }
    return gradient;
  }
}
