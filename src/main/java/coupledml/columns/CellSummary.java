package coupledml.columns;

import java.io.Serializable;
import java.util.Optional;

/**
 * A summary of a column's cells that a plan needs in addition to the profile. Its size must be
 * bounded, and it must not depend on the order of the cells.
 */
interface CellSummary<S extends CellSummary<S>> extends Serializable {
  /** Adds a cell that is not missing. */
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

    /** Returns the summary if it can be derived from the profile, which saves a pass. */
    default Optional<S> from(ColumnProfile profile) {
      return Optional.empty();
    }
  }
}
