package coupledml.engine.stack;

import coupledml.math.Blas;
import coupledml.math.Cholesky;
import coupledml.math.Matrices;
import coupledml.model.predictor.MaternBasis;
import java.util.Arrays;

/**
 * Computes the negative log marginal likelihood from the covariance matrix K of the rows, as
 * Σ_outputs (yᵀK⁻¹y + log det K) / 2. The time for a gradient is cubic in the number of rows.
 */
record KernelEvidence(double[][] rows, double[][] targets, double[] weights) implements Evidence {
  /**
   * Computes each derivative as the sum of G·∂K / 2 over all pairs of rows. Here G = m·K⁻¹ − Σ ααᵀ,
   * m is the number of outputs, and each output has its α = K⁻¹y.
   */
  @Override
  public double[] gradient(double[] scales, double curved, double linear, double noise) {
    int size = rows.length;
    MaternBasis basis = MaternBasis.around(rows, scales);
    double[][] v = basis.centres();
    int columns = scales.length;
    double[][] matern = new double[size][];
    double[][] decays = new double[size][];
    double[][] dots = new double[size][];
    double[][] covariance = new double[size][size];
    for (int a = 0; a < size; a++) {
      matern[a] = basis.distances(rows[a], a + 1);
      decays[a] = new double[a + 1];
      dots[a] = new double[a + 1];
      for (int b = 0; b <= a; b++) {
        double r = matern[a][b];
        dots[a][b] = linear * (basis.squares()[a] + basis.squares()[b] - r * r) / 2;
        decays[a][b] = curved > 0 ? curved * Math.exp(-r) : 0;
        matern[a][b] = (1 + r) * decays[a][b];
        covariance[b][a] = matern[a][b] + dots[a][b] + 1;
      }
      covariance[a][a] += noise / weights[a];
    }
    double[][] g = Cholesky.of(covariance).inverse();
    double[][] duals = new double[targets.length][size];
    for (int k = 0; k < duals.length; k++) {
      // K⁻¹ is symmetric, so its rows can be summed in place of its columns, which is quicker.
      Blas.addRows(duals[k], targets[k], g, 0, size, size);
    }

    double[] gradient = new double[columns + AMPLITUDES];
    double[] decaySums = new double[size];
    double[][] scaled = Matrices.transpose(v, size);
    double[] pulls = new double[size];
    double[] entries = new double[size];
    for (int a = 0; a < size; a++) {
      Arrays.fill(entries, 0);
      Blas.addScaled(entries, targets.length, g[a], 0, a + 1);
      Blas.addProducts(entries, duals, duals.length, a, -1, 0, a + 1);
      for (int b = 0; b <= a; b++) {
        double entry = entries[b];
        gradient[columns + 2] += a == b ? entry * noise / weights[a] / 2 : 0;
        // Only the lower triangle is visited, so an off-diagonal entry counts twice as much as a
        // diagonal one.
        entry *= a == b ? 0.5 : 1;
        gradient[columns] += entry * matern[a][b];
        gradient[columns + 1] += entry * dots[a][b];
        decaySums[a] += entry * decays[a][b];
        decaySums[b] += entry * decays[a][b];
        pulls[b] = 2 * entry * (decays[a][b] + linear);
      }
      double[] pulled = new double[columns];
      Blas.addRows(pulled, pulls, scaled, 0, a + 1, columns);
      for (int j = 0; j < columns; j++) {
        gradient[j] += scaled[a][j] * pulled[j];
      }
    }
    for (int j = 0; j < columns; j++) {
      for (int a = 0; a < size; a++) {
        gradient[j] -= decaySums[a] * v[j][a] * v[j][a];
      }
    }
    return gradient;
  }
}
