package coupledml.math;

import static java.util.Objects.requireNonNull;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.NativeBLAS;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Sums the outer products of rows through netlib's BLAS, for a machine with a native one. It fills
 * the lower triangle of their Gram matrix, or some consecutive rows of that triangle.
 */
public final class BlasGram {
  /** Under this many columns, {@link Blas}'s own loops are as fast. */
  private static final int FEWEST_COLUMNS = 128;

  private static final int ROWS = 256;

  /**
   * The netlib of Spark 3.5 has no routine for a symmetric product. So the triangle is cut into
   * rectangles, and triangles of at most this width are computed as whole squares.
   */
  private static final int SQUARE = 64;

  private static final @Nullable BLAS NATIVE = Blas.isNativeWanted() ? nativeBlas() : null;

  private final BLAS blas;
  private final int first;
  private final int size;
  private final double[] block;
  private final double[] sums;
  private int rows;

  BlasGram(BLAS blas, int first, int size) {
    this.blas = blas;
    this.first = first;
    this.size = size;
    this.block = new double[ROWS * size];
    this.sums = new double[(size - first) * size];
  }

  /**
   * Returns whether a native BLAS is available and rows of this size are wide enough to benefit.
   */
  public static boolean isFaster(int size) {
    return NATIVE != null && size >= FEWEST_COLUMNS;
  }

  /**
   * Returns an accumulator for the triangle's rows in [first, size), or null unless {@link
   * #isFaster} holds.
   */
  public static @Nullable BlasGram ifFaster(int first, int size) {
    return isFaster(size) ? new BlasGram(requireNonNull(NATIVE), first, size) : null;
  }

  private static @Nullable BLAS nativeBlas() {
    try {
      return NativeBLAS.getInstance();
    } catch (RuntimeException | LinkageError absent) {
      return null;
    }
  }

  /** Adds a row, of which only the first {@code size} entries are read. */
  public void add(double[] row) {
    System.arraycopy(row, 0, block, rows * size, size);
    if (++rows == ROWS) {
      multiply();
    }
  }

  private void multiply() {
    Cancellation.check();
    if (rows > 0) {
      addRectangle(first, size, 0, first);
      addTriangle(first, size);
    }
    rows = 0;
  }

  private void addTriangle(int from, int to) {
    if (to - from <= SQUARE) {
      addRectangle(from, to, from, to);
      return;
    }
    int middle = (from + to) / 2;
    addTriangle(from, middle);
    addRectangle(middle, to, from, middle);
    addTriangle(middle, to);
  }

  private void addRectangle(int top, int bottom, int left, int right) {
    if (left < right) {
      blas.dgemm(
          "N",
          "T",
          right - left,
          bottom - top,
          rows,
          1,
          block,
          left,
          size,
          block,
          top,
          size,
          1,
          sums,
          (top - first) * size + left,
          size);
    }
  }

  /**
   * Adds the accumulated sums to {@code triangle}, whose row 0 is the triangle's row {@code first},
   * and resets them to zero.
   */
  public void drainInto(double[][] triangle) {
    multiply();
    for (int i = first; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        triangle[i - first][j] += sums[(i - first) * size + j];
      }
    }
    Arrays.fill(sums, 0);
  }
}
