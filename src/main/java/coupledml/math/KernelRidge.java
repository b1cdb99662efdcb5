package coupledml.math;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * Weighted ridge regression in its dual form, with a free intercept: the fit is intercept + Σ
 * dual_i·k(row_i, ·).
 */
public record KernelRidge(double intercept, double[] dual) {

  public static KernelRidge fit(
      double[][] kernel, double[] labels, double[] weights, double penalty) {
    double[][] system = new double[labels.length][];
    for (int i = 0; i < system.length; i++) {
      system[i] = kernel[i].clone();
      system[i][i] += penalty / weights[i];
    }
    Cholesky factor = Cholesky.of(system);
    double[] dual = factor.solve(labels);
    double[] ofOnes = factor.solve(DoubleStream.generate(() -> 1).limit(labels.length).toArray());
    double intercept = Arrays.stream(dual).sum() / Arrays.stream(ofOnes).sum();
    Blas.addScaled(dual, -intercept, ofOnes, 0, dual.length);
    return new KernelRidge(intercept, dual);
  }
}
