package coupledml.model.drift;

import java.io.Serializable;
import java.util.Arrays;

/**
 * How many new rows fell into each bin of a model's reference. Its size does not depend on the
 * rows, and neither their order nor the order of merging changes it.
 */
public final class DriftCounts implements Serializable {
  private static final long serialVersionUID = 1L;

  private final long[] counts;
  private long rows;

  DriftCounts(int bins) {
    counts = new long[bins];
  }

  /** Counts one row, given as its {@link DriftMonitor#bins}. */
  public void add(int[] bins) {
    rows++;
    for (int bin : bins) {
      counts[bin]++;
    }
  }

  /** Adds the other's rows to these, and returns this. */
  public DriftCounts merge(DriftCounts other) {
    rows += other.rows;
    for (int bin = 0; bin < counts.length; bin++) {
      counts[bin] += other.counts[bin];
    }
    return this;
  }

  public long rows() {
    return rows;
  }

  long[] between(int from, int to) {
    return Arrays.copyOfRange(counts, from, to);
  }
}
