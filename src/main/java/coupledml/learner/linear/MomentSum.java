package coupledml.learner.linear;

import coupledml.engine.data.Example;
import coupledml.math.MomentAccumulator;
import coupledml.math.Moments;
import coupledml.math.RowVector;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The moments of (X, W, Y) over the examples added so far. It allocates its matrix only when the
 * first example arrives.
 */
public final class MomentSum implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int xSize;
  private final int size;
  private @Nullable Moments settled;
  private transient @Nullable MomentAccumulator running;
  private transient double @Nullable [] row;

  public MomentSum(int xSize, int wSize) {
    this.xSize = xSize;
    this.size = xSize + wSize + 1;
  }

  /** Adds an example; an absent W or label counts as zeros. */
  public void add(Example example) {
    if (running == null || row == null) {
      running = new MomentAccumulator(size);
      row = new double[size];
    }
    example.x().copyTo(row, 0);
    RowVector w = example.w();
    if (w == null) {
      Arrays.fill(row, xSize, size - 1, 0);
    } else {
      w.copyTo(row, xSize);
    }
    row[size - 1] = example.isLabeled() ? example.label() : 0;
    running.add(row, example.weight());
  }

  public void merge(MomentSum other) {
    absorb(other.moments());
  }

  /** Returns the moments, or null if nothing was added. */
  public @Nullable Moments moments() {
    if (running != null) {
      absorb(running.moments());
      running = null;
    }
    return settled;
  }

  /** Adds the moments of other rows. Null stands for no rows. */
  public void absorb(@Nullable Moments more) {
    if (more != null) {
      settled = settled == null ? more : settled.plus(more);
    }
  }

  private void writeObject(java.io.ObjectOutputStream out) throws IOException {
    settled = moments();
    out.defaultWriteObject();
  }
}
