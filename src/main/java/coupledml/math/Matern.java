package coupledml.math;

import static coupledml.math.Blas.multiplyAdd;

/**
 * The Matérn function (1 + r)·exp(−r), to within 1e-12.
 *
 * <p>{@code Math.exp} would be most of a kernel's cost, and the JIT cannot vectorise it. So exp(−r)
 * is computed as exp(−r/128) squared seven times, and exp(−r/128) by its Taylor series. A value's
 * result does not depend on its place in the array.
 */
public final class Matern {
  /** From this distance on the function is below 1e-15, and the series would start to diverge. */
  private static final double FARTHEST = 40;

  // The Taylor coefficients of exp(−r/128), by the power of r.
  private static final double FIRST = -1.0 / 128;
  private static final double SECOND = FIRST * FIRST / 2;
  private static final double THIRD = SECOND * FIRST / 3;
  private static final double FOURTH = THIRD * FIRST / 4;
  private static final double FIFTH = FOURTH * FIRST / 5;
  private static final double SIXTH = FIFTH * FIRST / 6;

  private Matern() {}

  /**
   * Replaces the first {@code count} squared distances by the function's values. A square that
   * rounding has made slightly negative is accepted.
   */
  public static void ofSquares(double[] values, int count) {
    for (int i = 0; i < count; i++) {
      double r = Math.min(FARTHEST, Math.sqrt(Math.abs(values[i])));
      double decay = multiplyAdd(multiplyAdd(multiplyAdd(SIXTH, r, FIFTH), r, FOURTH), r, THIRD);
      decay = multiplyAdd(multiplyAdd(multiplyAdd(decay, r, SECOND), r, FIRST), r, 1);
      // The squarings are written out, because the JIT does not vectorise nested loops.
      decay *= decay;
      decay *= decay;
      decay *= decay;
      decay *= decay;
      decay *= decay;
      decay *= decay;
      decay *= decay;
      values[i] = multiplyAdd(decay, r, decay);
    }
  }
}
