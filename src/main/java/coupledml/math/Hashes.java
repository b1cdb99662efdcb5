package coupledml.math;

/** 64-bit hashes. They determine folds and samples, so their values must never change. */
public final class Hashes {
  private static final long MULTIPLIER = 31;
  private static final long GOLDEN_GAMMA = 0x9E3779B97F4A7C15L;
  private static final long COLUMN_STEP = 0xD1B54A32D192ED03L;
  private static final long INFINITY_BITS = Double.doubleToLongBits(Double.POSITIVE_INFINITY);

  private Hashes() {}

  /** Folds one value into a running hash, with the SplitMix64 finaliser. */
  public static long of(long hash, long value) {
    return mix(hash * MULTIPLIER + value + GOLDEN_GAMMA);
  }

  private static long mix(long bits) {
    long z = (bits ^ (bits >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }

  public static long ofNumber(long hash, double value) {
    // Adding zero turns -0.0 into 0.0.
    return of(hash, Double.doubleToLongBits(value + 0.0));
  }

  public static long ofText(long hash, String text) {
    long result = of(hash, text.length());
    for (int i = 0; i < text.length(); i++) {
      result = of(result, text.charAt(i));
    }
    return result;
  }

  /** Hashes a row. Zeros are skipped, so its sparse and dense forms have the same hash. */
  @SuppressWarnings("ConstantOverflow") // A hash is computed modulo 2⁶⁴.
  public static long ofRow(long hash, RowVector row) {
    // A sum of independent hashes, so that the processor can work on several at once.
    long sum = row.size();
    double[] values = row.values();
    int[] indices = row.indices();
    if (indices == null) {
      // This gives the same sum as the other loop in half the time, and every training row passes
      // through it. It multiplies less, and one comparison of the bits finds both zeros and NaNs.
      long start = GOLDEN_GAMMA;
      for (double value : values) {
        long bits = Double.doubleToRawLongBits(value);
        if (((bits - 1) & Long.MAX_VALUE) < INFINITY_BITS) {
          sum += mix(start + bits);
        } else if (value != 0) {
          sum += mix(start + Double.doubleToLongBits(value));
        }
        start += COLUMN_STEP * MULTIPLIER;
      }
    } else {
      for (int k = 0; k < values.length; k++) {
        sum += values[k] == 0 ? 0 : ofNumber(indices[k] * COLUMN_STEP, values[k]);
      }
    }
    return of(hash, sum);
  }
}
