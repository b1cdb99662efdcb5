package coupledml.math;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.NativeBLAS;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Sums the outer products of rows through netlib's BLAS, for a machine with a native one. */
final class BlasGram {
  /** Under this many columns, {@link Blas}'s own loops are as fast. */
  private static final int FEWEST_COLUMNS = 128;

  private static final int ROWS = 256;

  /**
   * netlib has no routine for a symmetric product, so the triangle is computed in strips of this
   * width.
   */
  private static final int STRIP = 64;

  private static final @Nullable BLAS NATIVE = nativeBlas();

  private final BLAS blas;
  private final int size;
  private final double[] block;
  private final double[] sums;
  private int rows;

  BlasGram(BLAS blas, int size) {
    this.blas = blas;
    this.size = size;
    this.block = new double[ROWS * size];
    this.sums = new double[size * size];
  }

  /**
   * Returns an accumulator if a native BLAS is available and the rows are wide enough to benefit,
   * and otherwise null.
   */
  static @Nullable BlasGram ifFaster(int size) {
    return NATIVE != null && size >= FEWEST_COLUMNS ? new BlasGram(NATIVE, size) : null;
  }

  private static @Nullable BLAS nativeBlas() {
    try {
      return NativeBLAS.getInstance();
    } catch (RuntimeException | LinkageError absent) {
      return null;
    }
  }

  void add(double[] row) {
    System.arraycopy(row, 0, block, rows * size, size);
    if (++rows == ROWS) {
      multiply();
    }
  }

  private void multiply() {
    Cancellation.check();
    for (int from = 0; from < size && rows > 0; from += STRIP) {
      int width = Math.min(STRIP, size - from);
      blas.dgemm(
          "N",
          "T",
          from + width,
          width,
          rows,
          1,
          block,
          0,
          size,
          block,
          from,
          size,
          1,
          sums,
          from * size,
          size);
    }
    rows = 0;
  }

  /** Adds the accumulated sums to a lower triangle, and resets them to zero. */
  void drainInto(double[][] triangle) {
    multiply();
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        triangle[i][j] += sums[i * size + j];
      }
    }
    Arrays.fill(sums, 0);
  }
}
