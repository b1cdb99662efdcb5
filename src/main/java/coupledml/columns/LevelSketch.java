package coupledml.columns;

import coupledml.math.Hashes;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.LevelKind;
import org.apache.spark.util.sketch.CountMinSketch;
import org.apache.spark.util.sketch.IncompatibleMergeException;

/**
 * Estimates how many rows each level of a column has, in 4 MB. The sketch has a fixed seed and
 * holds only sums, so it does not depend on the order of the rows or on their partitioning.
 */
final class LevelSketch implements CellSummary<LevelSketch> {
  private static final long serialVersionUID = 1L;
  private static final int DEPTH = 2;
  private static final int WIDTH = 1 << 18;
  private static final int SEED = 0;
  private static final int RANKS_PER_E = 10;

  private final LevelKind kind;
  private final CountMinSketch counts = CountMinSketch.create(DEPTH, WIDTH, SEED);

  private LevelSketch(LevelKind kind) {
    this.kind = kind;
  }

  record Source(String name, LevelKind kind) implements Request<LevelSketch> {
    @Override
    public LevelSketch empty() {
      return new LevelSketch(kind);
    }
  }

  @Override
  public void add(Object cell) {
    counts.addLong(Hashes.ofText(0, Cells.plain(kind.key(cell))));
  }

  @Override
  public LevelSketch merge(LevelSketch other) {
    try {
      counts.mergeInPlace(other.counts);
    } catch (IncompatibleMergeException e) {
      throw new IllegalStateException("All sketches of levels have the same size and seed.", e);
    }
    return this;
  }

  /** The estimated count of the level with this hash, on a log scale from 0 to 255. */
  int rank(long hash) {
    return Math.min(
        255, (int) (RANKS_PER_E * StrictMath.log1p((double) counts.estimateCount(hash))));
  }
}
