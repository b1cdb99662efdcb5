package coupledml.table;

import coupledml.model.encoding.ValueRange;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The few smallest and largest distinct values of a column, with their counts. They are exact, so
 * the partitioning changes nothing.
 *
 * <p>A fence lies three times the range beyond the range, or further where the tail is heavy: at
 * the value that Hill's estimate of the tail expects once in a thousand tables of this size.
 */
final class Extremes implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int KEPT = 32;
  private static final double SPANS_TO_FENCE = 3;
  private static final double TABLES_PER_ALARM = 1000;
  private static final int MOST_WILD_VALUES = 4;
  private static final double SPANS_TO_WILD = 20;
  private static final double MOST_WILD_SHARE = 0.01;

  private final Tail low = new Tail();

  /** Holds the values negated. */
  private final Tail high = new Tail();

  private long rows;

  /** The smallest distinct values, ascending. */
  private static final class Tail implements Serializable {
    private static final long serialVersionUID = 1L;

    double[] values = {};
    long[] counts = {};

    void add(double value, long count) {
      int size = values.length;
      if (size == KEPT && value > values[size - 1]) {
        return;
      }
      int at = Arrays.binarySearch(values, value + 0.0); // The sum turns -0.0 into 0.0.
      if (at >= 0) {
        counts[at] += count;
        return;
      }
      at = -at - 1;
      if (size < KEPT) {
        values = Arrays.copyOf(values, ++size);
        counts = Arrays.copyOf(counts, size);
      }
      System.arraycopy(values, at, values, at + 1, size - at - 1);
      System.arraycopy(counts, at, counts, at + 1, size - at - 1);
      values[at] = value + 0.0;
      counts[at] = count;
    }

    void merge(Tail other) {
      for (int i = 0; i < other.values.length; i++) {
        add(other.values[i], other.counts[i]);
      }
    }
  }

  void add(double value) {
    rows++;
    low.add(value, 1);
    high.add(-value, 1);
  }

  void merge(Extremes other) {
    rows += other.rows;
    low.merge(other.low);
    high.merge(other.high);
  }

  /** The number of distinct values, if there are few; otherwise a lower bound on it. */
  int distinct() {
    double last = low.values.length == 0 ? 0 : low.values[low.values.length - 1];
    return low.values.length + (int) Arrays.stream(high.values).filter(v -> -v > last).count();
  }

  /** The smallest value. There must be one. */
  double least() {
    return low.values[0];
  }

  long rowsAtLeast() {
    return low.counts[0];
  }

  boolean anyFarFrom(ValueRange range) {
    return rows > 0 && (range.isFar(low.values[0]) || range.isFar(-high.values[0]));
  }

  /** The range and its fences. There must be a value. */
  ValueRange range(boolean binary) {
    int below = wildValues(low, high);
    int above = wildValues(high, low);
    double least = low.values[below];
    double most = 0.0 - high.values[above];
    double span = span(least, most);
    return new ValueRange(
        least, most, fence(low, below, high, span), -fence(high, above, low, span), binary);
  }

  /** A constant column has no scale but its own size. */
  private static double span(double least, double most) {
    double size = Math.max(Math.abs(least), Math.abs(most));
    return most - least > 1e-12 * size ? most - least : Math.max(1, size);
  }

  /** How many of a tail's first values are rare and lie far beyond the fence of the others. */
  private int wildValues(Tail tail, Tail opposite) {
    int most = Math.min(MOST_WILD_VALUES, (distinct() - 1) / 2);
    for (int wild = most; wild > 0; wild--) {
      // The other end may be wild too, so it is taken past its rare values.
      int end = 0;
      while (end < most && end + wild + 2 < distinct() && isRare(opposite, end + 1)) {
        end++;
      }
      double span = span(tail.values[wild], -opposite.values[end]);
      double limit =
          Math.min(tail.values[wild] - SPANS_TO_WILD * span, fence(tail, wild, opposite, span));
      if (isRare(tail, wild) && tail.values[wild - 1] < limit) {
        return wild;
      }
    }
    return 0;
  }

  private boolean isRare(Tail tail, int values) {
    return Arrays.stream(tail.counts, 0, values).sum() <= Math.max(values, MOST_WILD_SHARE * rows);
  }

  /** The fence below a tail whose first {@code wild} values are left out. */
  private double fence(Tail tail, int wild, Tail opposite, double span) {
    double fence = tail.values[wild] - SPANS_TO_FENCE * span;
    // The two tails stay apart. One that ends in a common value, such as a cap, goes no further.
    int inner = (int) Math.min(distinct() / 3, rows / 10);
    if (inner > Math.max(1, wild) && isRare(tail, wild + 1)) {
      // Distances are taken from the column's bulk, which lies nearer to the tail that spreads
      // less.
      double spread = tail.values[inner] - tail.values[inner / 2];
      double share = spread / (spread + opposite.values[inner] - opposite.values[inner / 2]);
      double origin =
          tail.values[inner]
              + Math.max(0.5, share) * (-opposite.values[inner] - tail.values[inner]);
      double base = origin - tail.values[inner];
      double index = 0;
      for (int i = wild; i < inner; i++) {
        index += Math.log((origin - tail.values[i]) / base) / (inner - wild);
      }
      double reach = base * Math.pow(inner * TABLES_PER_ALARM, index);
      fence = reach > 0 ? Math.min(fence, origin - reach) : fence;
    }
    return Math.max(fence, -Double.MAX_VALUE);
  }
}
