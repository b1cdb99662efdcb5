package coupledml.math;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.LongToDoubleFunction;
import java.util.function.LongUnaryOperator;

/** Sorts millions of items by a hash without boxing them. */
public final class KeyOrder {
  private KeyOrder() {}

  /** Returns the items sorted by {@code key}, and by {@code tieBreaker} where keys are equal. */
  public static long[] sort(long[] items, LongUnaryOperator key, LongToDoubleFunction tieBreaker) {
    // The key's upper 32 bits decide nearly every comparison, so the lower 32 can hold the item's
    // position. Ties are sorted fully afterwards.
    long[] packed = new long[items.length];
    Arrays.setAll(packed, i -> (key.applyAsLong(items[i]) & 0xFFFFFFFF00000000L) | i);
    Arrays.parallelSort(packed);
    long[] sorted = Arrays.stream(packed).map(entry -> items[(int) entry]).toArray();
    Comparator<Long> fully =
        Comparator.<Long>comparingLong(key::applyAsLong)
            .thenComparingDouble(tieBreaker::applyAsDouble);
    for (int from = 0, to = 1; from < sorted.length; from = to++) {
      while (to < sorted.length && packed[to] >> 32 == packed[from] >> 32) {
        to++;
      }
      if (to - from > 1) {
        long[] run =
            Arrays.stream(sorted, from, to)
                .boxed()
                .sorted(fully)
                .mapToLong(Long::longValue)
                .toArray();
        System.arraycopy(run, 0, sorted, from, run.length);
      }
    }
    return sorted;
  }
}
