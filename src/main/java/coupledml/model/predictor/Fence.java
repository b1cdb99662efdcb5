package coupledml.model.predictor;

import coupledml.math.RowVector;
import java.io.Serializable;
import java.util.List;

/** The range that one column's cells must lie in. A cell outside it takes the fill. */
public record Fence(int column, double low, double high, double fill) implements Serializable {
  public boolean excludes(double value) {
    return value < low || value > high;
  }

  /** The same fence in a row that has so many more entries in front. */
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
