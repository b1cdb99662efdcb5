package coupledml.engine.data;

import coupledml.math.ColumnStats;
import coupledml.math.Extremes;
import coupledml.math.RowVector;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The {@link Extremes} of chosen columns of one view. */
public final class RowExtremes implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int[] columns;
  private final Extremes[] nonZero;
  private long rows;

  /** The columns must ascend. */
  RowExtremes(int[] columns) {
    this.columns = columns;
    this.nonZero = Stream.generate(Extremes::new).limit(columns.length).toArray(Extremes[]::new);
  }

  /** Every column of a narrow view, and none of a wide one. */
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
      if (at >= 0 && values[k] != 0 && Double.isFinite(values[k])) {
        nonZero[at].add(values[k]);
      }
    }
  }

  public RowExtremes merge(RowExtremes other) {
    rows += other.rows;
    for (int at = 0; at < columns.length; at++) {
      nonZero[at].merge(other.nonZero[at]);
    }
    return this;
  }

  public int[] columns() {
    return columns;
  }

  /** One of the chosen columns with its zeros, of which {@code gaps} were really NaN. */
  public Extremes of(int column, long gaps) {
    Extremes whole = new Extremes();
    whole.merge(nonZero[Arrays.binarySearch(columns, column)]);
    if (rows - gaps > whole.rows()) {
      whole.add(0, rows - gaps - whole.rows());
    }
    return whole;
  }
}
