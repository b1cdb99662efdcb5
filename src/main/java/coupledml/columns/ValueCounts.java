package coupledml.columns;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Optional;
import java.util.function.ObjLongConsumer;

/**
 * How often each cell occurs in a column that has few different ones. It spares most columns of
 * categories the pass that would gather their {@link Levels}.
 */
final class ValueCounts implements Serializable {
  private static final long serialVersionUID = 1L;

  private final HashMap<Object, long[]> counts = new HashMap<>();
  private boolean complete = true;

  /** Counts a cell and returns whether it was known. Past {@code limit} values it gives up. */
  boolean add(Object cell, long rows, int limit) {
    if (!complete) {
      return false;
    }
    boolean plain =
        cell instanceof String text
            ? text.length() <= Levels.LONGEST
            : cell instanceof Number || cell instanceof Boolean;
    long[] count = plain ? counts.get(cell) : null;
    if (count != null) {
      count[0] += rows;
    } else if (plain && counts.size() < limit) {
      counts.put(cell, new long[] {rows});
    } else {
      giveUp();
    }
    return count != null;
  }

  void merge(ValueCounts other, int limit) {
    if (!other.complete) {
      giveUp();
    }
    other.counts.forEach((cell, rows) -> add(cell, rows[0], limit));
  }

  private void giveUp() {
    complete = false;
    counts.clear();
  }

  /** Hands over each cell with its count, and returns whether that was the whole column. */
  boolean replay(ObjLongConsumer<Object> consumer) {
    counts.forEach((cell, rows) -> consumer.accept(cell, rows[0]));
    return complete;
  }

  /** The column's levels, unless it has too many values. */
  Optional<Levels> levels(boolean codes) {
    Levels levels = new Levels(codes);
    return replay(levels::add) ? Optional.of(levels) : Optional.empty();
  }
}
