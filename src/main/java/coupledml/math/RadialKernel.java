package coupledml.math;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The kernel exp(−γ‖a − b‖²). */
public record RadialKernel(double gamma) implements Serializable {
  private static final int MEDIAN_ROWS = 600;

  /**
   * Chooses γ by the median heuristic: one over the median non-zero squared distance among the
   * first 600 rows.
   */
  public static RadialKernel byMedianDistance(List<double[]> rows) {
    int count = Math.min(MEDIAN_ROWS, rows.size());
    double[] distances =
        IntStream.range(0, count)
            .boxed()
            .flatMapToDouble(
                i ->
                    IntStream.range(0, i)
                        .mapToDouble(j -> squaredDistance(rows.get(i), rows.get(j))))
            .filter(distance -> distance > 0)
            .sorted()
            .toArray();
    return new RadialKernel(distances.length == 0 ? 1 : 1 / distances[distances.length / 2]);
  }

  public double of(double[] a, double[] b) {
    return Math.exp(-gamma * squaredDistance(a, b));
  }

  public static double squaredDistance(double[] a, double[] b) {
    double sum = 0;
    for (int j = 0; j < a.length; j++) {
      sum += (a[j] - b[j]) * (a[j] - b[j]);
    }
    return sum;
  }

  /**
   * Computes features whose dot products equal the kernel, by pivoted Cholesky factorisation. They
   * are exact for up to {@code rank} rows. With more rows, they are a greedy approximation of that
   * rank.
   */
  public double[][] features(List<double[]> rows, int rank) {
    int count = rows.size();
    double[] left = new double[count];
    Arrays.fill(left, 1);
    double[][] columns = new double[Math.min(rank, count)][];
    int found = 0;
    for (; found < columns.length; found++) {
      int pivot = 0;
      for (int i = 1; i < count; i++) {
        pivot = left[i] > left[pivot] + 1e-12 ? i : pivot;
      }
      if (left[pivot] < 1e-8) {
        break;
      }
      double[] centre = rows.get(pivot);
      double[] column = rows.stream().mapToDouble(row -> of(row, centre)).toArray();
      Blas.addProducts(column, columns, found, pivot, -1, 0, count);
      double root = Math.sqrt(left[pivot]);
      for (int i = 0; i < count; i++) {
        column[i] /= root;
        left[i] -= column[i] * column[i];
      }
      columns[found] = column;
    }
    return Matrices.transpose(Arrays.copyOf(columns, found), count);
  }
}
