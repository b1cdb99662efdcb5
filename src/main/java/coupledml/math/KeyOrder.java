package coupledml.math;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.LongToDoubleFunction;
import java.util.function.LongUnaryOperator;

/** Sorts millions of items by a hash without boxing them. */
public final class KeyOrder {
  private KeyOrder() {}

  /** The items in the order of their keys, and where those are equal of the tie-breaker. */
  public static long[] sort(long[] items, LongUnaryOperator key, LongToDoubleFunction tieBreaker) {
    // The key's top half sorts nearly everything, and the bottom half can carry the position.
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
