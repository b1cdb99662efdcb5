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
 * Finds the outliers of one numeric column in a single pass, with bounded memory.
 *
 * <p>It stores only the {@link #KEPT} lowest and highest distinct values, with the number of rows
 * that have each. The result does not depend on the order of the rows, and the summaries of two
 * partitions can be merged.
 *
 * <p>A value is an outlier if it lies much farther out than the next values lead one to expect.
 * What to expect depends on how heavy the column's tail is, so the largest values of a long-tailed
 * column, such as incomes, are not outliers. {@link #fence} has the formula.
 *
 * <p>Many methods work on either end of the column. Their {@code sign} is −1 for the low end and +1
 * for the high end. A {@code rank} counts distinct values from that end, so rank 0 is the most
 * extreme value.
 */
public final class Extremes implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The maximum number of distinct outliers at each end. */
  private static final int MOST_OUTLIERS = 8;

  /** The number of spacings between neighbouring values from which the tail index is estimated. */
  private static final int TAIL = 15;

  /** Enough values for the outliers of one end, and for the tail that follows them. */
  private static final int KEPT = MOST_OUTLIERS + TAIL + 1;

  /**
   * However light the tail, an outlier must lie over this many times as far out as the next value.
   */
  private static final double LEAST_RATIO = 3;

  /**
   * The accepted chance that any of the tested columns shows a false outlier at a given end and
   * rank.
   */
  private static final double FALSE_ALARMS = 0.01;

  /** Values that together fill a larger share of the rows are too common to be outliers. */
  private static final double MOST_SHARE = 0.2;

  /**
   * Outliers count as few if they fill at most this share of the rows, or {@link #FEW_ROWS} rows.
   */
  private static final double FEW_SHARE = 0.01;

  private static final int FEW_ROWS = 3;

  /**
   * The number of tested columns to assume when a column's range is computed. It makes the test
   * strict, so that only clear outliers are left out of the range.
   */
  private static final int STRICT = 50;

  /**
   * The stored values in ascending order. The spare place takes a new value until the middle one is
   * dropped.
   */
  private final double[] values = new double[2 * KEPT + 1];

  private final long[] counts = new long[values.length];
  private int size;
  private long rows;
  // Once the array is full, these are the innermost stored values of the two ends. A value strictly
  // between them cannot be an extreme, so it is only counted.
  private double low;
  private double high;

  /**
   * The outliers at one end of a column.
   *
   * @param sign 1 at the high end and -1 at the low one
   * @param fence the most extreme value that is still plausible, given the rest of the column
   * @param farthest the most extreme outlier
   * @param distinct the number of distinct outliers
   * @param rows the number of rows that have one of them
   * @param few whether those rows are so few that their values can safely be replaced
   */
  public record Stray(
      int sign, double fence, double farthest, int distinct, long rows, boolean few) {

    /** Returns whether the value lies beyond the fence, and so is one of these outliers. */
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
   * Values strictly between this and {@link #high} need not be added one by one. A caller may count
   * them itself, and pass the count to {@link #addBetween}.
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

  /** Returns the number of rows that have the lowest value. */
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
   * recognised.
   *
   * <p>This matters in a nearly constant column. The imputed mean lies very close to the common
   * value, so the column would seem to have a tiny spread, and its other values would look like
   * outliers.
   *
   * <p>A value is taken to be imputed if it repeats, is neither the lowest nor the highest, and
   * either equals the mean or has more decimals than every other value.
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

  /**
   * Tests whether the most extreme value is an outlier, then the two most extreme values, and so
   * on. It returns the largest such group that fills few rows, or otherwise the smallest group.
   */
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
   * Returns the limit beyond which a value is an outlier, judged only by the values from {@code
   * rank} inwards. It is NaN if those values have no spread.
   *
   * <pre>
   * fence = base + (value at rank − base) · max(LEAST_RATIO, exp(t · tail index))
   * </pre>
   *
   * <p>The base is a value near the opposite end, from which distances are measured. In a Pareto
   * tail, the logarithm of the ratio of the two largest distances is exponentially distributed, and
   * its mean is the tail index. The multiple t is chosen so that chance alone rarely exceeds it.
   */
  private double fence(int sign, int rank, int columns) {
    // Skip the rare values at the opposite end when choosing the base, since that end may have its
    // own outliers or tail.
    int inside = rareRanks(-sign, KEPT - 1, MOST_SHARE * rows);
    if (place(-sign, inside) == place(sign, rank) && inside > rareRanks(-sign, KEPT - 1, TAIL)) {
      // Nearly all rows have the same value, and the base landed on it, which would make the
      // distance 0. Skip fewer values, so that the opposite end provides a scale.
      inside = rareRanks(-sign, MOST_OUTLIERS, FEW_ROWS);
    }
    double base = sign * values[place(-sign, inside)];
    double reach = sign * values[place(sign, rank)] - base;
    // The tail index is itself a mean of TAIL exponential terms. One more such term exceeds t times
    // that mean with probability (1 + t/TAIL)^-TAIL. Set this to FALSE_ALARMS / columns, and solve
    // for t.
    double t = TAIL * (Math.pow(columns / FALSE_ALARMS, 1.0 / TAIL) - 1);
    double ratio = Math.max(LEAST_RATIO, Math.exp(t * tailIndex(sign, rank, base)));
    return reach > 0 ? sign * Math.min(Double.MAX_VALUE, base + reach * ratio) : Double.NaN;
  }

  /** Returns the lowest ({@code sign} −1) or highest (+1) value, ignoring a few outliers. */
  public double end(int sign) {
    return values[place(sign, outlierRanks(sign))];
  }

  /**
   * Returns the limit beyond which a value at prediction counts as far outside the training range.
   * It is {@link #LEAST_RATIO} times the range's width beyond its end, or farther if the tail is
   * heavy. The range leaves out the outliers, if they are few.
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

  /**
   * Returns how many distinct values at this end are clear outliers, or 0 if they fill more than a
   * few rows.
   */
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
   * Returns Hill's estimate of the tail index, from the distances to {@code base} of the rows at
   * {@code rank} and inwards. It is near 0 for a light tail and 1 for a Cauchy tail. If there are
   * too few rows, each missing term counts as 1. That assumes a heavy tail, so a small sample
   * seldom shows an outlier.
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

  /** Returns the index in {@link #values} of the value with this rank. */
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
