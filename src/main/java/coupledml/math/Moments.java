package coupledml.math;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;

/**
 * The total weight, the mean and the scatter Σ weight·(v − mean)(v − mean)ᵀ of some rows.
 *
 * @param scatter the lower triangle: row i has i + 1 entries
 */
public record Moments(double weight, double[] mean, double[][] scatter) implements Serializable {

  /**
   * Computes the moments of a regression problem, in which each row is followed by its targets.
   *
   * @param targets one array for each output
   */
  public static Moments of(
      int columns, IntFunction<double[]> rows, double[][] targets, double[] weights) {
    double[] row = new double[columns + targets.length];
    MomentAccumulator sum = new MomentAccumulator(row.length);
    for (int i = 0; i < weights.length; i++) {
      System.arraycopy(rows.apply(i), 0, row, 0, columns);
      for (int k = 0; k < targets.length; k++) {
        row[columns + k] = targets[k][i];
      }
      sum.add(row, weights[i]);
    }
    return sum.moments();
  }

  /** The β that minimises Σ weight·(y − c − β·v)² + penalty·‖β‖², where y is the last column. */
  public double[] ridge(double penalty) {
    int columns = mean.length - 1;
    return Cholesky.of(ridgeSystem(columns, j -> penalty)).solve(scatter[columns]);
  }

  /** The upper triangle of the leading columns' scatter, with penalties added to its diagonal. */
  public double[][] ridgeSystem(int columns, IntToDoubleFunction penalty) {
    double[][] system = new double[columns][columns];
    for (int a = 0; a < columns; a++) {
      for (int b = 0; b <= a; b++) {
        system[b][a] = scatter[a][b];
      }
      system[a][a] += penalty.applyAsDouble(a);
    }
    return system;
  }

  /** A lower triangle of zeros. */
  public static double[][] triangle(int size) {
    double[][] rows = new double[size][];
    Arrays.setAll(rows, i -> new double[i + 1]);
    return rows;
  }

  public Moments plus(Moments other) {
    if (other.weight == 0 || weight == 0) {
      return weight == 0 ? other : this;
    }
    double total = weight + other.weight;
    double[] difference = new double[mean.length];
    Arrays.setAll(difference, i -> other.mean[i] - mean[i]);
    double[] pooled = mean.clone();
    Blas.addScaled(pooled, other.weight / total, difference, 0, difference.length);
    double[][] sum = new double[mean.length][];
    for (int i = 0; i < sum.length; i++) {
      sum[i] = scatter[i].clone();
      Blas.addScaled(sum[i], 1, other.scatter[i], 0, i + 1);
      Blas.addScaled(sum[i], difference[i] * (weight / total * other.weight), difference, 0, i + 1);
    }
    return new Moments(total, pooled, sum);
  }

  /**
   * Returns the moments with no covariance between columns [from, to) and the other columns. That
   * is the expected result of shuffling those columns among the rows.
   */
  public Moments decorrelated(int from, int to) {
    double[][] copy = new double[scatter.length][];
    for (int i = 0; i < copy.length; i++) {
      copy[i] = scatter[i].clone();
      if (i >= to) {
        Arrays.fill(copy[i], from, to, 0);
      } else if (i >= from) {
        Arrays.fill(copy[i], 0, from, 0);
      }
    }
    return new Moments(weight, mean, copy);
  }

  /** The full Gram matrix of (1, (v − center) / scale). */
  public double[][] gram(double[] center, double[] scale) {
    int size = mean.length;
    double[][] gram = new double[size + 1][size + 1];
    gram[0][0] = weight;
    double[] offset = new double[size];
    Arrays.setAll(offset, i -> mean[i] - center[i]);
    for (int i = 0; i < size; i++) {
      gram[0][i + 1] = weight * offset[i] / scale[i];
      gram[i + 1][0] = gram[0][i + 1];
      for (int j = 0; j <= i; j++) {
        gram[i + 1][j + 1] = (scatter[i][j] + weight * offset[i] * offset[j]) / scale[i] / scale[j];
        gram[j + 1][i + 1] = gram[i + 1][j + 1];
      }
    }
    return gram;
  }
}
