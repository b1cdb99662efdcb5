package coupledml.math;

import java.util.Arrays;

/**
 * The Matérn function (1 + r)·exp(−r) of a squared distance r², to within 1e-12. The square root
 * and the exponential would be most of a kernel's cost, so the function is approximated by
 * piecewise polynomials. The leading bits of a double choose the polynomial, which makes the pieces
 * shortest near zero, where the function bends most.
 */
public final class MaternTable {
  private static final int TERMS = 5;

  /** Each power of two is cut into 64 pieces, by the first 6 of a double's 52 bits of fraction. */
  private static final int SHIFT = 52 - 6;

  /** Below this piece the function is 1 − r²/2, and from the last piece on it is 0. */
  private static final int FIRST = pieceOf(0x1p-32);

  private static final int LAST = pieceOf(0x1p11);

  /** For each piece, the coefficients of the powers of r², from the constant on. */
  private static final double[] COEFFICIENTS = coefficients();

  private MaternTable() {}

  /**
   * Evaluates the function. A squared distance that is slightly negative because of rounding is
   * accepted.
   */
  public static double at(double square) {
    int at = TERMS * Math.max(0, Math.min(LAST, pieceOf(square)) - FIRST);
    double value = Blas.multiplyAdd(COEFFICIENTS[at + 4], square, COEFFICIENTS[at + 3]);
    value = Blas.multiplyAdd(value, square, COEFFICIENTS[at + 2]);
    value = Blas.multiplyAdd(value, square, COEFFICIENTS[at + 1]);
    return Blas.multiplyAdd(value, square, COEFFICIENTS[at]);
  }

  private static int pieceOf(double square) {
    return (int) (Double.doubleToRawLongBits(square) >> SHIFT);
  }

  private static double startOf(int piece) {
    return Double.longBitsToDouble((long) piece << SHIFT);
  }

  private static double[] coefficients() {
    double[] all = new double[TERMS * (LAST - FIRST + 1)];
    all[0] = 1;
    all[1] = -0.5;
    double[] chebyshev = new double[TERMS];
    Arrays.setAll(chebyshev, k -> (1 - StrictMath.cos(Math.PI * (k + 0.5) / TERMS)) / 2);
    for (int piece = FIRST + 1; piece < LAST; piece++) {
      double[] points = new double[TERMS];
      for (int k = 0; k < TERMS; k++) {
        points[k] = startOf(piece) + chebyshev[k] * (startOf(piece + 1) - startOf(piece));
      }
      System.arraycopy(interpolating(points), 0, all, TERMS * (piece - FIRST), TERMS);
    }
    return all;
  }

  /** The polynomial that equals the function at these squares, by Newton's divided differences. */
  private static double[] interpolating(double[] points) {
    double[] terms = new double[TERMS];
    for (int k = 0; k < TERMS; k++) {
      double distance = Math.sqrt(points[k]);
      terms[k] = (1 + distance) * StrictMath.exp(-distance);
    }
    for (int order = 1; order < TERMS; order++) {
      for (int k = TERMS - 1; k >= order; k--) {
        terms[k] = (terms[k] - terms[k - 1]) / (points[k] - points[k - order]);
      }
    }
    // Expand Newton's form into coefficients of powers.
    for (int order = TERMS - 2; order >= 0; order--) {
      for (int k = order; k < TERMS - 1; k++) {
        terms[k] -= points[order] * terms[k + 1];
      }
    }
    return terms;
  }
}
