package coupledml.model.encoding;

import coupledml.Finding;
import coupledml.math.RowVector;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the cells of several columns into one row of numbers. */
public record Encoding(List<ColumnEncoding> columns, MissingValues missing)
    implements Serializable {

  public Encoding {
    columns = List.copyOf(columns);
  }

  /**
   * Returns these columns followed by those of {@code other}. The result keeps this encoding's
   * missing-value markers.
   */
  public Encoding followedBy(Encoding other) {
    return new Encoding(Stream.concat(columns.stream(), other.columns.stream()).toList(), missing);
  }

  public List<String> names() {
    return columns.stream().map(ColumnEncoding::name).toList();
  }

  /** Returns the blocks of all columns, with indices in the whole row. */
  public List<Block> blocks() {
    List<Block> blocks = new ArrayList<>();
    int offset = 0;
    for (ColumnEncoding column : columns) {
      for (Block own : column.blocks()) {
        Double fill =
            own.from() == 0 && column instanceof ScalarColumn scalar ? scalar.fills()[0] : null;
        blocks.add(
            new Block(own.column(), own.kind(), offset + own.from(), offset + own.to(), fill));
      }
      offset += column.width();
    }
    return blocks;
  }

  /**
   * Returns the frequent terms of all text columns. The feature indices in each term's {@code step}
   * refer to the whole row, and not to its column.
   */
  public List<Term> commonTerms() {
    List<Term> terms = new ArrayList<>();
    int offset = 0;
    for (ColumnEncoding column : columns) {
      for (Term term : column.commonTerms()) {
        terms.add(term.after(offset));
      }
      offset += column.width();
    }
    return terms;
  }

  public List<String> slotNames() {
    return columns.stream().flatMap(column -> column.slotNames().stream()).toList();
  }

  /** Encodes one cell for each column, in their order, and fills in the missing ones. */
  public RowVector encode(@Nullable Object[] cells) {
    RowBuilder row = new RowBuilder(cells.length);
    write(cells, row);
    return row.build();
  }

  /** Like {@link #encode}, but null when every cell is missing. */
  public @Nullable RowVector encodeIfPresent(@Nullable Object[] cells) {
    if (cells.length == 1
        && cells[0] instanceof RowVector vector
        && columns.get(0) instanceof VectorColumn column
        && column.leavesUnchanged(vector)) {
      return vector;
    }
    RowBuilder row = new RowBuilder(cells.length);
    return write(cells, row) ? row.build() : null;
  }

  /** The warning about a cell of the column at this position, if it is unlike those of training. */
  public Optional<Finding> warning(int position, @Nullable Object cell) {
    ColumnEncoding column = columns.get(position);
    return Optional.ofNullable(missing.present(cell))
        .filter(column::isUnfamiliar)
        .map(value -> column.unfamiliarWarning(value, ": " + Cells.quote(value)));
  }

  private boolean write(@Nullable Object[] cells, RowBuilder row) {
    boolean anyPresent = false;
    for (int i = 0; i < cells.length; i++) {
      ColumnEncoding column = columns.get(i);
      anyPresent |= column.write(missing.present(cells[i]), row);
      row.endColumn(column.width());
    }
    return anyPresent;
  }
}
