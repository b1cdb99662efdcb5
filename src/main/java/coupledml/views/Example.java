package coupledml.views;

import coupledml.math.Hashes;
import coupledml.math.RowVector;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * One training row.
 *
 * @param w null when the row has no privileged value at all
 * @param label NaN when the row is unlabeled
 * @param group a hash of the row's group, or 0 without groups
 */
public record Example(RowVector x, @Nullable RowVector w, double label, double weight, long group)
    implements Serializable {

  public boolean isLabeled() {
    return !Double.isNaN(label);
  }

  /** A seeded hash of the content, which stands in for a random number that ignores row order. */
  public long key(long seed) {
    long hash = Hashes.ofRow(Hashes.of(seed, group), x);
    hash = w == null ? hash : Hashes.ofRow(hash, w);
    return Hashes.ofNumber(hash, label);
  }

  public Example withW(@Nullable RowVector other) {
    return new Example(x, other, label, weight, group);
  }
}
