package coupledml.math;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the {@code limit} smallest items that it is offered. Over hashes, that is a fair sample.
 */
public final class Smallest<T extends Comparable<T> & Serializable> implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int limit;
  private final PriorityQueue<T> largestFirst = new PriorityQueue<>(Collections.reverseOrder());

  public Smallest(int limit) {
    this.limit = limit;
  }

  /** Returns the item that no longer fits, which may be this one, or null while there is room. */
  public @Nullable T offer(T item) {
    if (largestFirst.size() < limit) {
      largestFirst.add(item);
      return null;
    }
    T largest = largestFirst.peek();
    if (largest == null || item.compareTo(largest) >= 0) {
      return item;
    }
    largestFirst.add(item);
    return largestFirst.poll();
  }

  public List<T> ascending() {
    return largestFirst.stream().sorted().toList();
  }
}
