package coupledml.model.predictor;

import coupledml.math.RowVector;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A piecewise linear function of one number. It is constant before the first knot and after the
 * last.
 *
 * @param knots at least two, strictly ascending
 * @param values the function's value at each knot
 */
public record Curve(TermInput input, double[] knots, double[] values) implements Serializable {
  public double value(RowVector x) {
    return at(input.read(x));
  }

  public double at(double position) {
    int found = Arrays.binarySearch(knots, position);
    if (found >= 0) {
      return values[found];
    }
    int next = -found - 1;
    if (next == 0 || next == knots.length) {
      return values[Math.max(0, next - 1)];
    }
    double from = values[next - 1];
    double to = values[next];
    double between = from + slope(next - 1) * (position - knots[next - 1]);
    // Clamp to the values at the two knots. Otherwise rounding could make a monotone curve step
    // backwards at a knot.
    return Math.max(Math.min(from, to), Math.min(Math.max(from, to), between));
  }

  /** The slope between the knot of this index and the next. */
  public double slope(int segment) {
    return (values[segment + 1] - values[segment]) / (knots[segment + 1] - knots[segment]);
  }
}
