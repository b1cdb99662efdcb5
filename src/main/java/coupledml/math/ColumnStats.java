package coupledml.math;

import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The weighted mean and variance of each column, and whether the column holds only 0 and 1. Adding
 * a row takes time in proportion to its stored entries, and a wide table needs memory only for the
 * columns that have been non-zero. Sums are taken relative to each column's first non-zero value,
 * to avoid losing precision.
 */
public final class ColumnStats implements Serializable {
  /** A table with more columns than this is assumed to be sparse. */
  public static final int NARROW = 4096;

  private static final long serialVersionUID = 1L;

  // Offsets of a column's fields. They describe its non-zero entries, and the zeros are added in
  // when a statistic is read.
  private static final int WEIGHT = 0;
  private static final int SUM = 1;
  private static final int SQUARES = 2;
  private static final int SHIFT = 3;
  // The column's only value other than 0 and 1. It is 0 while there is none, and NaN once there are
  // several.
  private static final int THIRD = 4;
  private static final int COLUMN = 5;
  private static final int FIELDS = 6;

  private static final int ROWS_BEFORE_DENSE = 1000;

  private final int size;
  private double[] fields;
  // The position of each column's fields. All-zero columns point to the first set of fields, which
  // stays empty.
  private transient int @Nullable [] starts;
  private int used = FIELDS;

  // A fast path for dense rows. Once no column can still be binary, only the sums need updating.
  private transient volatile @Nullable DenseSums dense;
  private transient long rowsSeen;

  private double weight;
  private double squaredWeight;

  public ColumnStats(int size) {
    this.size = size;
    this.fields = new double[FIELDS * (1 + Math.min(size, NARROW))];
  }

  private int[] starts() {
    if (starts == null) {
      int[] found = new int[size];
      for (int at = FIELDS; at < used; at += FIELDS) {
        found[(int) fields[at + COLUMN]] = at;
      }
      starts = found;
    }
    return starts;
  }

  private int open(int column, double shift) {
    if (used == fields.length) {
      fields = Arrays.copyOf(fields, 2 * used);
    }
    starts()[column] = used;
    fields[used + COLUMN] = column;
    fields[used + SHIFT] = shift;
    used += FIELDS;
    return used - FIELDS;
  }

  public void add(RowVector row, double rowWeight) {
    weight += rowWeight;
    squaredWeight += rowWeight * rowWeight;
    double[] values = row.values();
    DenseSums quick = dense;
    if (quick != null && values.length == size && quick.add(values, rowWeight)) {
      return;
    }
    if (++rowsSeen == ROWS_BEFORE_DENSE
        && values.length == size
        && IntStream.range(0, size).allMatch(j -> Double.isNaN(field(j, THIRD)))) {
      dense = new DenseSums(IntStream.range(0, size).mapToDouble(j -> field(j, SHIFT)).toArray());
    }
    int[] where = starts();
    for (int k = 0; k < values.length; k++) {
      double value = values[k];
      if (value != 0) {
        int j = row.indexAt(k);
        int at = where[j] == 0 ? open(j, value) : where[j];
        double deviation = value - fields[at + SHIFT];
        fields[at + WEIGHT] += rowWeight;
        fields[at + SUM] += rowWeight * deviation;
        fields[at + SQUARES] += rowWeight * deviation * deviation;
        note(at, value);
      }
    }
  }

  /**
   * Moves the sums of the fast path into the fields. It is synchronized because several threads may
   * read at once.
   */
  private synchronized void settle() {
    DenseSums pending = dense;
    for (int j = 0; pending != null && j < size; j++) {
      fields[starts()[j] + WEIGHT] += pending.weight;
      fields[starts()[j] + SUM] += pending.sums[j];
      fields[starts()[j] + SQUARES] += pending.squares[j];
    }
    dense = null;
  }

  private void note(int at, double value) {
    double third = fields[at + THIRD];
    if (!Double.isNaN(third) && value != 1 && value != 0 && value != third) {
      fields[at + THIRD] = third == 0 ? value : Double.NaN;
    }
  }

  public ColumnStats plus(ColumnStats other) {
    ColumnStats sum = new ColumnStats(size);
    sum.merge(this);
    sum.merge(other);
    return sum;
  }

  public void merge(ColumnStats other) {
    other.settle();
    weight += other.weight;
    squaredWeight += other.squaredWeight;
    double[] more = other.fields;
    for (int from = FIELDS; from < other.used; from += FIELDS) {
      int j = (int) more[from + COLUMN];
      int at = starts()[j] == 0 ? open(j, more[from + SHIFT]) : starts()[j];
      double difference = more[from + SHIFT] - fields[at + SHIFT];
      fields[at + SQUARES] +=
          more[from + SQUARES]
              + difference * (2 * more[from + SUM] + difference * more[from + WEIGHT]);
      fields[at + SUM] += more[from + SUM] + difference * more[from + WEIGHT];
      fields[at + WEIGHT] += more[from + WEIGHT];
      note(at, more[from + THIRD]);
    }
  }

  /** Rewrites a column as if every row had held this value. */
  public void flatten(int j, double value) {
    settle();
    int at = starts()[j] == 0 ? open(j, value) : starts()[j];
    System.arraycopy(new double[] {weight, 0, 0, value, value}, 0, fields, at, COLUMN);
  }

  public int size() {
    return size;
  }

  public double weight() {
    return weight;
  }

  /**
   * Returns the effective sample size: the number of equally weighted rows that would give the same
   * precision.
   */
  public double effectiveRows() {
    return weight == 0 ? 0 : weight * weight / squaredWeight;
  }

  public double nonZeroShare(int j) {
    return weight == 0 ? 0 : field(j, WEIGHT) / weight;
  }

  public double mean(int j) {
    return field(j, WEIGHT) == 0 ? 0 : nonZeroMean(j) * nonZeroShare(j);
  }

  /** The population variance. */
  public double variance(int j) {
    if (field(j, WEIGHT) == 0) {
      return 0;
    }
    double within = field(j, SQUARES) - field(j, SUM) * field(j, SUM) / field(j, WEIGHT);
    double share = nonZeroShare(j);
    return Math.max(0, within / weight + share * (1 - share) * nonZeroMean(j) * nonZeroMean(j));
  }

  /**
   * Returns whether the column holds only 0, 1 and a mean that was imputed for missing values. The
   * imputed mean may come from slightly different rows, so it need only be close to this mean. A
   * value of exactly 0.5 is taken to be a real third level.
   */
  public boolean isBinary(int j) {
    double third = field(j, THIRD);
    return third == 0
        || (third != 0.5
            && Math.pow(third - mean(j), 2) < 9 * third * (1 - third) / effectiveRows());
  }

  /** What standardizing divides by: 1 for constant and 0/1 columns, else the standard deviation. */
  public double scale(int j) {
    return isBinary(j) || variance(j) == 0 ? 1 : Math.sqrt(variance(j));
  }

  private double nonZeroMean(int j) {
    return field(j, SHIFT) + field(j, SUM) / field(j, WEIGHT);
  }

  private double field(int j, int which) {
    if (dense != null) {
      settle();
    }
    return fields[starts()[j] + which];
  }

  private void writeObject(java.io.ObjectOutputStream out) throws IOException {
    settle();
    fields = Arrays.copyOf(fields, used);
    out.defaultWriteObject();
  }
}
