package coupledml.math;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The lowest and highest distinct values of one column, with their counts. They do not depend on
 * the order of the rows. They are enough to tell outliers from a heavy tail, and a constant with
 * rounding noise from a column that really varies.
 */
public final class Extremes implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int MOST_OUTLIERS = 8;
  private static final int TAIL = 15;
  private static final int KEPT = MOST_OUTLIERS + TAIL + 1;
  private static final double LEAST_RATIO = 3;
  private static final double FALSE_ALARMS = 0.01;
  private static final double MOST_SHARE = 0.2;
  private static final double FEW_SHARE = 0.01;
  private static final int FEW_ROWS = 3;
  private static final int STRICT = 50;

  private final double[] values = new double[2 * KEPT + 1];
  private final long[] counts = new long[values.length];
  private int size;
  private long rows;
  // Values strictly between these are counted but not stored.
  private double low;
  private double high;

  /**
   * A group of outliers: values at one end of a column that are separated from the rest by a wide
   * gap.
   *
   * @param sign 1 at the high end and -1 at the low one
   * @param fence the most extreme value that is still plausible, given the rest of the column
   * @param farthest the value at the very end
   * @param few whether there are so few outliers that they can safely be replaced
   */
  public record Stray(
      int sign, double fence, double farthest, int distinct, long rows, boolean few) {
    public boolean holds(double value) {
      return sign * value > sign * fence;
    }
  }

  public void add(double value) {
    if (value > low && value < high) {
      rows++;
    } else {
      add(value, 1);
    }
  }

  /**
   * Returns the lower bound of the values that are only counted. {@link #high} is the upper bound.
   */
  public double low() {
    return low;
  }

  public double high() {
    return high;
  }

  /** Counts {@code count} rows whose values lie strictly between {@link #low} and {@link #high}. */
  public void addBetween(long count) {
    rows += count;
  }

  public void add(double value, long count) {
    rows += count;
    int at = 0;
    for (int k = 0; k < size; k++) {
      at += values[k] < value ? 1 : 0;
    }
    if (at < size && values[at] == value) {
      counts[at] += count;
      return;
    }
    move(at, at + 1);
    values[at] = value + 0.0;
    counts[at] = count;
    if (size > 2 * KEPT) {
      move(KEPT + 1, KEPT);
      low = values[KEPT - 1];
      high = values[KEPT];
    }
  }

  private void move(int from, int to) {
    System.arraycopy(values, from, values, to, size - from);
    System.arraycopy(counts, from, counts, to, size - from);
    size += to - from;
  }

  public void merge(Extremes other) {
    long total = rows + other.rows;
    for (int k = 0; k < other.size; k++) {
      add(other.values[k], other.counts[k]);
    }
    rows = total;
  }

  public long rows() {
    return rows;
  }

  public double least() {
    return values[0];
  }

  public long rowsAtLeast() {
    return counts[0];
  }

  /** The number of distinct values, if there are few; otherwise a lower bound on it. */
  public int distinct() {
    return size;
  }

  public boolean anyMatch(DoublePredicate test) {
    return Arrays.stream(values, 0, size).anyMatch(test);
  }

  /** Returns a value of the column that is not an outlier. */
  public double inner() {
    return values[rareRanks(-1, MOST_OUTLIERS, MOST_SHARE * rows)];
  }

  /** Returns whether the column has several values that differ only by rounding errors. */
  public boolean isRoundingNoise() {
    if (size < 2) {
      return false;
    }
    double range = values[size - 1] - values[0];
    double largest = Math.max(-values[0], values[size - 1]);
    boolean singlePrecision = size <= MOST_OUTLIERS && range <= 5e-7 * largest && range < 1e-3;
    // Rounding noise from a subtraction has few significant bits. Real but tiny values have many.
    boolean cancelled =
        largest < 1e-12
            && Arrays.stream(values, 0, size)
                .allMatch(
                    value ->
                        (float) value != 0
                            ? (Float.floatToIntBits((float) value) & 0xFFF) == 0
                            : value == 0);
    return range <= 1e-13 * largest || singlePrecision || cancelled;
  }

  /**
   * Returns the extremes without the value that was imputed for missing cells, if one can be
   * recognised. Such a value lies between the others, and either equals their mean or has more
   * decimals than any of them. In a nearly constant column, its small distance from the common
   * value would otherwise be taken for the column's spread.
   */
  public Extremes withoutFill() {
    int[] decimals =
        IntStream.range(0, size)
            .map(k -> Math.max(0, BigDecimal.valueOf(values[k]).stripTrailingZeros().scale()))
            .toArray();
    double mean = IntStream.range(0, size).mapToDouble(k -> values[k] * counts[k] / rows).sum();
    for (int k = 1; k < size - 1; k++) {
      int own = decimals[k];
      boolean longest = Arrays.stream(decimals).filter(other -> other >= own).count() == 1;
      boolean isMean = own > 0 && Math.abs(values[k] - mean) < 1e-9 * Math.abs(mean);
      if (counts[k] > 1 && (longest || isMean)) {
        Extremes rest = new Extremes();
        rest.merge(this);
        rest.rows -= counts[k];
        rest.move(k + 1, k);
        return rest;
      }
    }
    return this;
  }

  /**
   * Finds the outliers at both ends. The test is corrected for multiple comparisons, so it is
   * stricter the more {@code columns} are tested.
   */
  public List<Stray> strays(int columns) {
    return Stream.of(stray(-1, columns), stray(1, columns)).flatMap(Optional::stream).toList();
  }

  private Optional<Stray> stray(int sign, int columns) {
    Stray found = null;
    long beyond = 0;
    for (int rank = 1; rank <= rareRanks(sign, MOST_OUTLIERS, MOST_SHARE * rows); rank++) {
      beyond += counts[place(sign, rank - 1)];
      double fence = fence(sign, rank, columns);
      boolean few = beyond <= Math.max(FEW_ROWS, FEW_SHARE * rows);
      if (sign * values[place(sign, rank - 1)] > sign * fence && (few || found == null)) {
        found = new Stray(sign, fence, values[place(sign, 0)], rank, beyond, few);
      }
    }
    return Optional.ofNullable(found);
  }

  /**
   * Returns the most extreme value that is plausible given the values from {@code rank} inwards, or
   * NaN if those have no spread.
   */
  private double fence(int sign, int rank, int columns) {
    // Measure distances from a point well inside the opposite end, since that end may have its own
    // outliers or tail.
    int inside = rareRanks(-sign, KEPT - 1, MOST_SHARE * rows);
    if (place(-sign, inside) == place(sign, rank) && inside > rareRanks(-sign, KEPT - 1, TAIL)) {
      // Nearly all rows have the same value, so only the opposite end can provide a scale.
      inside = rareRanks(-sign, MOST_OUTLIERS, FEW_ROWS);
    }
    double base = sign * values[place(-sign, inside)];
    double reach = sign * values[place(sign, rank)] - base;
    // An exponential spacing exceeds t times the mean of TAIL others with probability (1 +
    // t/TAIL)^-TAIL.
    double t = TAIL * (Math.pow(columns / FALSE_ALARMS, 1.0 / TAIL) - 1);
    double ratio = Math.max(LEAST_RATIO, Math.exp(t * tailIndex(sign, rank, base)));
    return reach > 0 ? sign * Math.min(Double.MAX_VALUE, base + reach * ratio) : Double.NaN;
  }

  /** Returns the lowest ({@code sign} −1) or highest (+1) value, ignoring a few outliers. */
  public double end(int sign) {
    return values[place(sign, outlierRanks(sign))];
  }

  /**
   * Returns the limit beyond which a new value counts as far outside this column's range. A few
   * outliers are ignored.
   */
  public double farBeyond(int sign) {
    double span = end(1) - end(-1);
    // A constant column has no spread, so use the magnitude of its value.
    double near =
        end(sign)
            + sign
                * LEAST_RATIO
                * (span == 0 || isRoundingNoise() ? Math.max(1, Math.abs(end(sign))) : span);
    double byTail = fence(sign, outlierRanks(sign), STRICT);
    return sign
        * Math.min(Double.MAX_VALUE, sign * byTail > sign * near ? sign * byTail : sign * near);
  }

  private int outlierRanks(int sign) {
    return stray(sign, STRICT).filter(Stray::few).map(Stray::distinct).orElse(0);
  }

  /**
   * Returns how many distinct values at one end, up to {@code most}, together occur in at most
   * {@code mostRows} rows.
   */
  private int rareRanks(int sign, int most, double mostRows) {
    int rank = 0;
    for (long beyond = counts[place(sign, 0)];
        rank < Math.min(most, size - 1) && beyond <= mostRows;
        beyond += counts[place(sign, rank)]) {
      rank++;
    }
    return rank;
  }

  /**
   * Returns Hill's estimate of the tail index, from the rows at {@code rank} and inwards. It is
   * near 0 for a light tail and 1 for a Cauchy tail. If there are too few rows, each missing term
   * counts as 1, which assumes a heavy tail.
   */
  private double tailIndex(int sign, int rank, double base) {
    double[] distances =
        IntStream.range(rank, size)
            .map(r -> place(sign, r))
            .boxed()
            .flatMapToDouble(
                at ->
                    DoubleStream.generate(() -> sign * values[at] - base)
                        .limit(Math.min(counts[at], TAIL + 1)))
            .filter(distance -> distance > 0)
            .limit(TAIL + 1)
            .toArray();
    return IntStream.rangeClosed(1, TAIL)
            .mapToDouble(
                i -> i < distances.length ? i * Math.log(distances[i - 1] / distances[i]) : 1)
            .sum()
        / TAIL;
  }

  private int place(int sign, int rank) {
    return sign < 0 ? rank : Math.max(0, size - 1 - rank);
  }

  /**
   * Returns the column's mean, leaving out outliers if there are only a few. {@code sum} must be
   * the sum of all its values.
   */
  public double meanWithoutStrays(ExactSum sum) {
    ExactSum rest = new ExactSum();
    rest.merge(sum);
    long left = rows;
    for (Stray stray : strays(1)) {
      for (int k = 0; k < size && stray.few(); k++) {
        for (long copy = 0; stray.holds(values[k]) && copy < counts[k]; copy++, left--) {
          rest.add(-values[k]);
        }
      }
    }
    return rest.mean(left);
  }
}
