package coupledml.engine.data;

import coupledml.math.ColumnStats;
import coupledml.math.Extremes;
import coupledml.math.RowVector;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tracks the {@link Extremes} of selected columns of X, of W or of the label. */
public final class RowExtremes implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int[] columns;
  private final Extremes[] nonZero;
  // A value strictly between these bounds is only counted, not stored. In a large table that is
  // nearly every value.
  private final double[] lows;
  private final double[] highs;
  private final long[] between;
  private long rows;

  /** Tracks the given columns, which must be in ascending order. */
  RowExtremes(int[] columns) {
    this.columns = columns;
    this.lows = new double[columns.length];
    this.highs = new double[columns.length];
    this.between = new long[columns.length];
    this.nonZero = Stream.generate(Extremes::new).limit(columns.length).toArray(Extremes[]::new);
  }

  /** Tracks every column if there are at most {@link ColumnStats#NARROW}, and otherwise none. */
  public static RowExtremes ifNarrow(int size) {
    return new RowExtremes(IntStream.range(0, size <= ColumnStats.NARROW ? size : 0).toArray());
  }

  public void add(@Nullable RowVector row) {
    if (row == null) {
      return;
    }
    rows++;
    boolean all = columns.length == row.size();
    double[] values = row.values();

    for (int k = 0; k < values.length; k++) {
      int at = all ? row.indexAt(k) : Arrays.binarySearch(columns, row.indexAt(k));
      double value = values[k];
      if (at < 0 || value == 0) {
        continue;
      }
      if (value > lows[at] && value < highs[at]) {
        between[at]++;
      } else if (Double.isFinite(value)) {
        nonZero[at].add(value);
        lows[at] = nonZero[at].low();
        highs[at] = nonZero[at].high();
      }
    }
  }

  public RowExtremes merge(RowExtremes other) {
    rows += other.rows;

    for (int at = 0; at < columns.length; at++) {
      nonZero[at].merge(other.nonZero[at]);
      between[at] += other.between[at];
    }
    return this;
  }

  public int[] columns() {
    return columns;
  }

  /**
   * Returns the extremes of a tracked column, including its zeros. {@code missingValues} rows held
   * NaN, and are not counted as zeros.
   */
  public Extremes of(int column, long missingValues) {
    Extremes whole = new Extremes();
    int at = Arrays.binarySearch(columns, column);
    whole.merge(nonZero[at]);
    whole.addBetween(between[at]);
    if (rows - missingValues > whole.rows()) {
      whole.add(0, rows - missingValues - whole.rows());
    }
    return whole;
  }
}
