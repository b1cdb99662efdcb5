package coupledml.columns;

import java.io.Serializable;
import java.util.Optional;

/**
 * What a plan needs to know of a column's cells beyond their profile. Its size must be bounded, and
 * it must not depend on the order of the cells.
 */
interface CellSummary<S extends CellSummary<S>> extends Serializable {
  /** Takes a cell that is present. */
  void add(Object cell);

  S merge(S other);

  /** Asks for a summary of one column. Equal requests share one. */
  interface Request<S extends CellSummary<S>> extends Serializable {
    String name();

    S empty();

    /** Whether only the labeled rows count. */
    default boolean labeledOnly() {
      return false;
    }

    /** The summary if the profile holds enough for it, which spares a pass. */
    default Optional<S> from(ColumnProfile profile) {
      return Optional.empty();
    }
  }
}
