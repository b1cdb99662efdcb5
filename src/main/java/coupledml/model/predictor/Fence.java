package coupledml.model.predictor;

import coupledml.math.RowVector;
import java.io.Serializable;
import java.util.List;

/** The allowed range of one feature. A value outside it is replaced by {@code fill}. */
public record Fence(int column, double low, double high, double fill) implements Serializable {
  public boolean excludes(double value) {
    return value < low || value > high;
  }

  /** Returns the same fence for a row that has {@code entries} more features in front. */
  public Fence after(int entries) {
    return new Fence(entries + column, low, high, fill);
  }

  public static RowVector apply(List<Fence> fences, RowVector row) {
    RowVector result = row;
    for (int i = 0; i < fences.size(); i++) {
      Fence fence = fences.get(i);
      result =
          fence.excludes(result.get(fence.column)) ? result.with(fence.column, fence.fill) : result;
    }
    return result;
  }
}
