package coupledml.columns;

import coupledml.math.Hashes;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.LevelKind;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A count-min sketch of a column's levels: a level has at most as many rows as the smaller of its
 * two counters. Sums do not depend on the order of the rows.
 */
final class LevelSketch implements CellSummary<LevelSketch> {
  private static final long serialVersionUID = 1L;
  private static final int WIDTH = 1 << 18;

  private final LevelKind kind;
  private final long[] counters = new long[2 * WIDTH];

  private LevelSketch(LevelKind kind) {
    this.kind = kind;
  }

  record Source(String name, LevelKind kind) implements Request<LevelSketch> {
    @Override
    public LevelSketch empty() {
      return new LevelSketch(kind);
    }
  }

  /** The counters on a log scale, a byte each, which is small enough to send with every task. */
  static final class Ranks implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int STEPS_PER_E = 10;

    private final byte[] steps = new byte[2 * WIDTH];

    private Ranks(long[] counters) {
      for (int i = 0; i < steps.length; i++) {
        steps[i] =
            (byte) Math.min(255, (int) (STEPS_PER_E * StrictMath.log1p((double) counters[i])));
      }
    }

    /** From 0 to 255, and higher for a commoner level. */
    int of(long hash) {
      return Math.min(
          Byte.toUnsignedInt(steps[first(hash)]), Byte.toUnsignedInt(steps[second(hash)]));
    }
  }

  private static int first(long hash) {
    return (int) hash & (WIDTH - 1);
  }

  private static int second(long hash) {
    return WIDTH + first(hash >>> 32);
  }

  @Override
  public void add(Object cell) {
    long hash = Hashes.ofText(0, Cells.plain(kind.key(cell)));
    counters[first(hash)]++;
    counters[second(hash)]++;
  }

  @Override
  public LevelSketch merge(LevelSketch other) {
    Arrays.setAll(counters, i -> counters[i] + other.counters[i]);
    return this;
  }

  Ranks ranks() {
    return new Ranks(counters);
  }
}
