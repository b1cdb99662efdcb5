package coupledml.math;

/** 64-bit hashes. They determine folds and samples, so their values must never change. */
public final class Hashes {
  private Hashes() {}

  /** Folds one value into a running hash, with the SplitMix64 finaliser. */
  public static long of(long hash, long value) {
    long z = hash * 31 + value + 0x9E3779B97F4A7C15L;
    z = (z ^ (z >>> 30)) * 0xBF58476D1CE4E5B9L;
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
  public static long ofRow(long hash, RowVector row) {
    // A sum of independent hashes, so that the processor can work on several at once.
    long sum = row.size();
    for (int k = 0; k < row.stored(); k++) {
      sum +=
          row.values()[k] == 0
              ? 0
              : ofNumber(row.indexAt(k) * 0xD1B54A32D192ED03L, row.values()[k]);
    }
    return of(hash, sum);
  }
}
