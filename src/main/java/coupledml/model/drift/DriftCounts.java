package coupledml.model.drift;

import java.io.Serializable;
import java.util.Arrays;

/**
 * Counts how many new rows fall into each bin of a model's reference histograms. Its size does not
 * depend on the number of rows, and the counts do not depend on the order of adding or merging.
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
