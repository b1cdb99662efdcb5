package coupledml.model.encoding;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.model.dialect.Dialect;
import coupledml.model.dialect.FeatureSql;
import coupledml.model.graph.Graph;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How one column becomes features of a row. Each kind of column is a record, whose components are
 * its stored keys.
 */
public interface ColumnEncoding extends Serializable {
  String name();

  /** The name of each feature. */
  List<String> slotNames();

  int width();

  /** The runs of features, counted from this column's first. */
  List<Block> blocks();

  /** Writes a cell, null when missing, and returns whether it held any value. */
  boolean write(@Nullable Object cell, RowBuilder row);

  /** Adds this column's input to the graph, and returns the node that holds its features. */
  String export(Graph graph, MissingValues missing);

  /** How SQL reads each feature. A kind of column that does not say so is refused. */
  default List<FeatureSql> sql(Dialect dialect, MissingValues missing) {
    throw cannotBeSql(name(), describe());
  }

  /** The error for a column that the model uses and SQL cannot express. */
  static BadInputException cannotBeSql(String column, String kind) {
    return BadInputException.of(
        "Column %s (%s) cannot be written as SQL. Train again without that column, or score with"
            + " predict or coupledml.model.Scorer.",
        Cells.quote(column), kind);
  }

  /** How the column is read, for the report. */
  String describe();

  /** For free text, the terms that a report may show. */
  default List<Term> commonTerms() {
    return List.of();
  }

  /** Whether a cell may be a value that training did not list. */
  default boolean listsValues() {
    return false;
  }

  /** Whether a cell is unlike those of training. */
  default boolean isUnfamiliar(Object cell) {
    return false;
  }

  /** The warning about unfamiliar cells, with {@code which} after the finding. */
  default Finding unfamiliarWarning(String which) {
    return Finding.of(
            "Column %s holds a value unlike those of training%s.", Cells.quote(name()), which)
        .about(Finding.Code.UNFAMILIAR_VALUE, name());
  }

  /** The same for a kind whose finding depends on the cell. */
  default Finding unfamiliarWarning(Object example, String which) {
    return unfamiliarWarning(which);
  }

  /** Returns the value, or refuses an infinity in the named column. */
  static double requireFinite(String column, double value) {
    if (Double.isInfinite(value)) {
      throw new BadInputException(
          "Column "
              + Cells.quote(column)
              + " holds an infinite value. Replace it with a finite number, or leave the cell"
              + " empty.");
    }
    return value;
  }
}
