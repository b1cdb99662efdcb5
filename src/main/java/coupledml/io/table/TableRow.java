package coupledml.io.table;

import coupledml.BadInputException;
import coupledml.cluster.Iterators;
import coupledml.cluster.SparkRow;
import coupledml.math.RowVector;
import coupledml.model.predictor.InputBlock;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One row as it stands in its file.
 *
 * @param cells null where a cell is empty or was not asked for
 * @param typed the whole row as Spark read it, if the table is typed and is being copied
 * @param line where the row starts, from 1; 0 in a format that has no lines
 */
public record TableRow(
    @Nullable Object[] cells,
    @Nullable SparkRow typed,
    String file,
    long line,
    boolean afterEmptyRow)
    implements Serializable {

  /** The row of a table that is being copied, in the types of the table's schema. */
  public SparkRow original() {
    return typed != null
        ? typed
        : SparkRow.of(Arrays.stream(cells).map(cell -> Objects.toString(cell, null)).toArray());
  }

  /** Returns the row in a form that stays valid after the next one has been read. */
  public TableRow detached() {
    return typed == null ? this : new TableRow(cells, typed.copy(), file, line, afterEmptyRow);
  }

  /**
   * Groups rows into blocks for scoring, of at most {@code mostRows}. Large rows get small blocks.
   */
  public static Iterator<List<TableRow>> blocks(Iterator<TableRow> rows, int mostRows) {
    return Iterators.batches(
        rows,
        TableRow::values,
        (count, values) -> count >= mostRows || InputBlock.isFull(count, values));
  }

  /** Roughly how many numbers, characters and bytes the cells hold. */
  private long values() {
    long values = cells.length;
    for (Object cell : cells) {
      if (cell instanceof String text) {
        values += text.length();
      } else if (cell instanceof RowVector vector) {
        values += vector.stored();
      } else if (cell instanceof byte[] bytes) {
        values += bytes.length;
      }
    }
    return values;
  }

  /** Where the row is, for a message. */
  public String place() {
    return line == 0 ? file : "line " + line + " of " + file;
  }

  public @Nullable Object[] pick(int[] positions) {
    @Nullable Object[] picked = new Object[positions.length];
    for (int i = 0; i < picked.length; i++) {
      picked[i] = cells[positions[i]];
    }
    return picked;
  }

  /**
   * Runs work on this row. If it throws a {@link BadInputException}, the row's location is added to
   * the message.
   */
  public <T> T located(Supplier<T> work) {
    try {
      return work.get();
    } catch (BadInputException e) {
      throw BadInputException.of("In %s: %s", place(), e.finding()).causedBy(e);
    }
  }
}
