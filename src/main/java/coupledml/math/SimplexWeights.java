package coupledml.math;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Minimises wᵀQw subject to w ≥ 0 and Σw = 1, for a positive semidefinite Q.
 *
 * <p>The answer is v / Σv, where v ≥ 0 minimises ½vᵀQv − Σv. An active-set method finds v. A ridge
 * of 10⁻⁸ makes it unique, so rounding noise cannot flip the choice between equal columns.
 */
public final class SimplexWeights {
  private static final double RIDGE = 1e-8;
  private static final double OPTIMAL = 1e-11;

  private SimplexWeights() {}

  public static double[] minimise(double[][] products) {
    int size = products.length;
    int best = 0;
    for (int i = 1; i < size; i++) {
      best = products[i][i] < products[best][best] ? i : best;
    }
    double[] weights = new double[size];
    weights[best] = 1;
    if (!(products[best][best] > 0)) {
      return weights;
    }
    double[][] scaled =
        Matrices.sum(new double[size][size], 1 / products[best][best], products, size);
    for (int i = 0; i < size; i++) {
      scaled[i][i] *= 1 + RIDGE;
    }
    boolean[] active = new boolean[size];
    int entering = best;
    for (int round = 0; entering >= 0 && round < 10 * size; round++) {
      active[entering] = true;
      descend(scaled, active, weights);
      entering = steepestInactive(scaled, active, weights);
    }
    double total = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / total).toArray();
  }

  private static int steepestInactive(double[][] products, boolean[] active, double[] weights) {
    int steepest = -1;
    double largest = OPTIMAL;
    for (int i = 0; i < weights.length; i++) {
      double slope = active[i] ? 0 : 1 - Blas.dot(products[i], weights);
      if (slope > largest) {
        largest = slope;
        steepest = i;
      }
    }
    return steepest;
  }

  /** Moves to the optimum over the active columns, dropping those that reach zero on the way. */
  private static void descend(double[][] products, boolean[] active, double[] weights) {
    while (true) {
      int[] columns = IntStream.range(0, active.length).filter(i -> active[i]).toArray();
      double[] ones = new double[columns.length];
      Arrays.fill(ones, 1);
      double[] target = Cholesky.of(Matrices.select(products, columns)).solve(ones);
      double step = 1;
      int leaving = -1;
      for (int k = 0; k < columns.length; k++) {
        double current = weights[columns[k]];
        if (target[k] < 0 && current / (current - target[k]) <= step) {
          step = current / (current - target[k]);
          leaving = columns[k];
        }
      }
      for (int k = 0; k < columns.length; k++) {
        weights[columns[k]] =
            Math.max(0, weights[columns[k]] + step * (target[k] - weights[columns[k]]));
      }
      if (leaving < 0) {
        return;
      }
      weights[leaving] = 0;
      active[leaving] = false;
    }
  }
}
