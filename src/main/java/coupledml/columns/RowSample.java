package coupledml.columns;

import coupledml.io.table.TableRow;
import coupledml.math.Hashes;
import java.io.Serializable;
import java.util.List;
import java.util.PriorityQueue;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;

/**
 * A uniform sample of a table's rows, gathered during another pass. Rows are selected by a hash of
 * their line number in a text file, and otherwise of their position in their partition.
 */
final class RowSample implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int limit;
  private final int partition = TaskContext.getPartitionId();

  /** The rows with the highest priorities so far, the lowest of them first. */
  private final PriorityQueue<Drawn> drawn = new PriorityQueue<>();

  private long offered;

  private record Drawn(long priority, @Nullable Object[] cells)
      implements Comparable<Drawn>, Serializable {
    @Override
    public int compareTo(Drawn other) {
      return Long.compare(priority, other.priority);
    }
  }

  RowSample(int limit) {
    this.limit = limit;
  }

  /** Offers a row, of which only the cells at these positions are kept. */
  void offer(TableRow row, int[] positions) {
    long priority =
        row.line() > 0 ? Hashes.of(0, row.line()) : Hashes.of(Hashes.of(0, partition), offered++);
    if (admits(priority)) {
      keep(new Drawn(priority, row.pick(positions)));
    }
  }

  void merge(RowSample other) {
    other.drawn.forEach(this::keep);
  }

  private boolean admits(long priority) {
    return drawn.size() < limit || (limit > 0 && priority > drawn.element().priority());
  }

  private void keep(Drawn row) {
    drawn.add(row);
    if (drawn.size() > limit) {
      drawn.remove();
    }
  }

  /** The kept cells of each sampled row. */
  List<@Nullable Object[]> rows() {
    return drawn.stream().map(Drawn::cells).toList();
  }
}
