package coupledml.columns;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Optional;
import java.util.function.ObjLongConsumer;

/**
 * Counts each distinct cell of a column that has few of them. For most categorical columns, this
 * saves the pass that would gather their {@link Levels}.
 */
final class ValueCounts implements Serializable {
  private static final long serialVersionUID = 1L;

  private final HashMap<Object, long[]> counts = new HashMap<>();
  private boolean complete = true;

  /**
   * Counts a cell, and returns whether it had been seen before. With more than {@code limit}
   * distinct values, counting stops and the counts are dropped.
   */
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

  /**
   * Passes each cell and its count to the consumer, and returns whether the counts cover the whole
   * column.
   */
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
