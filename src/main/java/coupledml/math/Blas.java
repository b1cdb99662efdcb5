package coupledml.math;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/**
 * The inner loops of dense linear algebra, such as those of the Gram matrix and the Cholesky
 * factorisation. Within a loop all arrays use the same index, because the JIT vectorises only that
 * form. Breeze's matrix product is several times slower.
 */
public final class Blas {
  // Without the CPU instruction, Math.fma falls back on BigDecimal.
  private static final boolean FUSED = cpuHasFusedMultiplyAdd();

  private Blas() {}

  /**
   * Returns whether to try a native BLAS, which is so when {@code OPENBLAS_NUM_THREADS} is 1. Any
   * machine that is set up for OpenBLAS with Spark has this setting, since otherwise OpenBLAS's
   * threads compete with Spark's tasks.
   */
  public static boolean isNativeWanted() {
    return "1".equals(System.getenv("OPENBLAS_NUM_THREADS"));
  }

  /** Adds {@code scale * row[j]} to {@code target[j]} for j in [from, to). */
  public static void addScaled(double[] target, double scale, double[] row, int from, int to) {
    for (int j = from; j < to; j++) {
      target[j] += scale * row[j];
    }
  }

  /**
   * Adds {@code sign * rows[k][column] * rows[k][j]} to {@code target[j]}, for every k below {@code
   * rowCount} and every j in [from, to).
   */
  public static void addProducts(
      double[] target, double[][] rows, int rowCount, int column, double sign, int from, int to) {
    Cancellation.check();
    int k = 0;
    for (; k + 4 <= rowCount; k += 4) {
      double[] a = rows[k];
      double[] b = rows[k + 1];
      double[] c = rows[k + 2];
      double[] d = rows[k + 3];
      addFour(
          target,
          sign * a[column],
          a,
          sign * b[column],
          b,
          sign * c[column],
          c,
          sign * d[column],
          d,
          from,
          to);
    }
    for (; k < rowCount; k++) {
      addScaled(target, sign * rows[k][column], rows[k], from, to);
    }
  }

  /**
   * Adds a linear combination of all rows to {@code target}. The coefficient of row k is {@code
   * weights[at + k * stride]}.
   */
  public static void addCombination(
      double[] target, double[] weights, int at, int stride, double[][] rows, int from, int to) {
    addCombination(target, weights, at, stride, rows, 0, rows.length, from, to);
  }

  /**
   * Adds {@code weights[k] * rows[k]} to {@code target} for every k in [first, last). Only the
   * first {@code to} entries are updated.
   */
  public static void addRows(
      double[] target, double[] weights, double[][] rows, int first, int last, int to) {
    addCombination(target, weights, 0, 1, rows, first, last, 0, to);
  }

  private static void addCombination(
      double[] target,
      double[] weights,
      int at,
      int stride,
      double[][] rows,
      int firstRow,
      int lastRow,
      int from,
      int to) {
    int k = firstRow;
    for (; k + 4 <= lastRow; k += 4) {
      int first = at + k * stride;
      addFour(
          target,
          weights[first],
          rows[k],
          weights[first + stride],
          rows[k + 1],
          weights[first + 2 * stride],
          rows[k + 2],
          weights[first + 3 * stride],
          rows[k + 3],
          from,
          to);
    }
    for (; k < lastRow; k++) {
      addScaled(target, weights[at + k * stride], rows[k], from, to);
    }
  }

  /** Adds four scaled rows to {@code target} in one sweep. */
  public static void addFour(
      double[] target,
      double sa,
      double[] a,
      double sb,
      double[] b,
      double sc,
      double[] c,
      double sd,
      double[] d,
      int from,
      int to) {
    if (FUSED) {
      for (int j = from; j < to; j++) {
        target[j] =
            Math.fma(
                sd, d[j], Math.fma(sc, c[j], Math.fma(sb, b[j], Math.fma(sa, a[j], target[j]))));
      }
    } else {
      for (int j = from; j < to; j++) {
        target[j] += sa * a[j] + sb * b[j] + sc * c[j] + sd * d[j];
      }
    }
  }

  /**
   * Adds {@code u[k] * rows[k]} to {@code first} and {@code v[k] * rows[k]} to {@code second}, for
   * every k in [from, to). Both are updated together so that each row is still in the L1 cache for
   * the second. A single loop over both targets would be faster, but the JIT does not vectorise it
   * reliably.
   */
  public static void addCombinations(
      double[] first,
      double[] u,
      double[] second,
      double[] v,
      double[][] rows,
      int from,
      int to,
      int length) {
    int k = from;
    for (; k + 4 <= to; k += 4) {
      double[] a = rows[k];
      double[] b = rows[k + 1];
      double[] c = rows[k + 2];
      double[] d = rows[k + 3];
      addFour(first, u[k], a, u[k + 1], b, u[k + 2], c, u[k + 3], d, 0, length);
      addFour(second, v[k], a, v[k + 1], b, v[k + 2], c, v[k + 3], d, 0, length);
    }
    for (; k < to; k++) {
      addScaled(first, u[k], rows[k], 0, length);
      addScaled(second, v[k], rows[k], 0, length);
    }
  }

  /** a·b + c, in one instruction where the processor has it. */
  public static double multiplyAdd(double a, double b, double c) {
    return FUSED ? Math.fma(a, b, c) : a * b + c;
  }

  /** The dot product over the length of {@code a}. */
  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int j = 0; j < a.length; j++) {
      sum += a[j] * b[j];
    }
    return sum;
  }

  /**
   * The dot product of {@code a} with the entries of {@code b} from {@code offset} on. It keeps
   * four sums, so that an addition need not wait for the previous one, and so it rounds differently
   * from {@link #dot}.
   */
  public static double dotAt(double[] a, double[] b, int offset) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int j = 0;
    for (; j < a.length - 3; j += 4) {
      first += a[j] * b[offset + j];
      second += a[j + 1] * b[offset + j + 1];
      third += a[j + 2] * b[offset + j + 2];
      fourth += a[j + 3] * b[offset + j + 3];
    }
    for (; j < a.length; j++) {
      first += a[j] * b[offset + j];
    }
    return (first + second) + (third + fourth);
  }

  private static boolean cpuHasFusedMultiplyAdd() {
    try {
      HotSpotDiagnosticMXBean vm =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return Boolean.parseBoolean(vm.getVMOption("UseFMA").getValue());
    } catch (RuntimeException | LinkageError notHotSpot) {
      return false;
    }
  }

  public static double max(double[] values) {
    double largest = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      largest = Math.max(largest, value);
    }
    return largest;
  }

  /** Returns the largest absolute value, or NaN if any value is NaN. */
  public static double maxAbs(double[] values) {
    double largest = 0;
    for (double value : values) {
      largest = Math.max(largest, Math.abs(value));
    }
    return largest;
  }
}
