package coupledml.table;

import coupledml.BadInputException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * One row as it stands in its file.
 *
 * @param typed the row as Spark read it, or null where the columns are typed as text
 * @param line where the row starts, from 1; 0 in a format that has no lines
 */
public record TableRow(
    @Nullable Object[] cells, @Nullable Row typed, String file, long line, boolean afterEmptyRow)
    implements Serializable {

  /** The cells in the types that Spark gave them. */
  public @Nullable Object[] original() {
    Row row = typed;
    return row == null
        ? Arrays.stream(cells).map(cell -> Objects.toString(cell, null)).toArray()
        : IntStream.range(0, row.length()).mapToObj(row::get).toArray();
  }

  /** Where the row is, for a message. */
  public String place() {
    return line == 0 ? file : "line " + line + " of " + file;
  }

  /** The cells at these positions. */
  public @Nullable Object[] pick(int[] positions) {
    @Nullable Object[] picked = new Object[positions.length];
    Arrays.setAll(picked, i -> cells[positions[i]]);
    return picked;
  }

  /** Runs work on this row, and adds the row's place to any complaint about it. */
  public <T> T located(Supplier<T> work) {
    try {
      return work.get();
    } catch (BadInputException e) {
      throw new BadInputException("In " + place() + ": " + e.getMessage(), e);
    }
  }
}
