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
 * saved with the model under their own names.
 */
public interface ColumnEncoding extends Serializable {
  String name();

  /** The name of each feature. */
  List<String> slotNames();

  int width();

  /** Returns the column's blocks, with indices counted from its first feature. */
  List<Block> blocks();

  /**
   * Writes the features of a cell, which is null if it is missing. Returns whether the cell held
   * any value.
   */
  boolean write(@Nullable Object cell, RowBuilder row);

  /** Adds this column's input to the ONNX graph, and returns the node that holds its features. */
  String export(Graph graph, MissingValues missing);

  /** Describes how SQL reads each feature. By default the column cannot be exported to SQL. */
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

  /**
   * Returns whether the column stores a list of known values, so that a cell can be unknown to it.
   */
  default boolean listsValues() {
    return false;
  }

  /**
   * Returns whether a cell is unlike the training values, such as an unseen category or a number
   * far out of range.
   */
  default boolean isUnfamiliar(Object cell) {
    return false;
  }

  /**
   * Returns the warning about unfamiliar cells. {@code which} is a phrase that identifies those
   * cells, such as {@code ": 'abc'"}, and is inserted into the sentence.
   */
  default Finding unfamiliarWarning(String which) {
    return Finding.of(
            "Column %s holds a value unlike those of training%s.", Cells.quote(name()), which)
        .about(Finding.Code.UNFAMILIAR_VALUE, name());
  }

  /**
   * Returns the warning about unfamiliar cells, for a kind of column whose wording depends on an
   * example.
   */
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
