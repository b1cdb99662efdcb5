package coupledml.engine.algebra;

import coupledml.math.Blas;
import coupledml.math.Cancellation;
import coupledml.math.RowVector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;

/** The leading principal directions of sparse rows, by subspace iteration from a random start. */
public final class TruncatedSvd {
  // Halko, Martinsson and Tropp recommend oversampling by a few directions, and a few power
  // iterations for slowly decaying spectra.
  private static final int SPARE = 8;
  private static final int ROUNDS = 4;
  private static final double NEGLIGIBLE = 1e-9;

  /**
   * Components whose variance is within this factor of the last component's form the plateau of the
   * scree plot.
   */
  private static final double PLATEAU = 1.15;

  private TruncatedSvd() {}

  /**
   * Returns up to {@code count} principal directions as unit vectors, in order of decreasing
   * variance. There are fewer if the rows have a lower rank. Each vector's sign makes its largest
   * entry positive.
   */
  public static double[][] components(List<RowVector> rows, int count, long seed) {
    if (rows.isEmpty()) {
      return new double[0][];
    }
    CentredRows matrix =
        new CentredRows(rows, DoubleStream.generate(() -> 1).limit(rows.size()).toArray());
    SplittableRandom random = new SplittableRandom(seed);
    double[][] basis = new double[count + SPARE][];
    Arrays.setAll(basis, k -> random.doubles(matrix.mean().length, -1, 1).toArray());
    for (int round = 0; round < ROUNDS; round++) {
      basis = orthonormal(each(basis, matrix::scatter));
    }
    if (basis.length == 0) {
      return basis;
    }
    double[][] found = basis;
    Factorizations.Svd svd = Factorizations.thinSvd(each(basis, matrix::times));
    return Arrays.stream(svd.left())
        .limit(count)
        .map(mix -> combination(mix, found))
        .toArray(double[][]::new);
  }

  /**
   * Like {@link #components}, but applies Cattell's scree test. If a few components stand out and
   * the rest form a plateau, only those few are returned. The plateau is noise, which a model with
   * few labels could not learn to ignore.
   */
  public static double[][] aboveNoise(List<RowVector> rows, int count, long seed) {
    double[][] all = components(rows, count, seed);
    double[] variances =
        Arrays.stream(all)
            .mapToDouble(
                direction ->
                    StatUtils.variance(
                        rows.stream().mapToDouble(row -> row.dot(direction)).toArray()))
            .toArray();
    int above =
        (int)
            Arrays.stream(variances)
                .filter(variance -> variance > PLATEAU * variances[all.length - 1])
                .count();
    return all.length == count && above > 0 && above <= count / 4 ? Arrays.copyOf(all, above) : all;
  }

  private static double[][] each(double[][] vectors, UnaryOperator<double[]> map) {
    return Cancellation.inPool(
        () -> Arrays.stream(vectors).parallel().map(map).toArray(double[][]::new));
  }

  /**
   * Orthonormalises the vectors by Gram-Schmidt, and drops those that are linearly dependent. It
   * overwrites its input.
   */
  private static double[][] orthonormal(double[][] vectors) {
    List<double[]> basis = new ArrayList<>();
    for (double[] vector : vectors) {
      double before = Math.sqrt(Blas.dot(vector, vector));
      for (double[] unit : basis) {
        Blas.addScaled(vector, -Blas.dot(unit, vector), unit, 0, vector.length);
      }
      double length = Math.sqrt(Blas.dot(vector, vector));
      if (length > NEGLIGIBLE * Math.max(1, before)) {
        basis.add(Arrays.stream(vector).map(value -> value / length).toArray());
      }
    }
    return basis.toArray(double[][]::new);
  }

  private static double[] combination(double[] mix, double[][] basis) {
    double[] sum = new double[basis[0].length];
    for (int k = 0; k < basis.length; k++) {
      Blas.addScaled(sum, mix[k], basis[k], 0, sum.length);
    }
    double sign = Blas.max(sum) == Blas.maxAbs(sum) ? 1 : -1;
    return Arrays.stream(sum).map(value -> sign * value).toArray();
  }
}
