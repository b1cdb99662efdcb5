package coupledml.model.predictor;

import coupledml.math.RowVector;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Maps each column by a rising broken line that is level beyond its ends, so that no far value
 * weighs much.
 *
 * @param knots for each column, where the line bends, strictly ascending
 * @param values the line's height at each knot
 */
public record RankNormalisation(double[][] knots, double[][] values) implements Serializable {
  public double[] apply(RowVector row) {
    double[] mapped = new double[knots.length];
    row.copyTo(mapped, 0);
    for (int j = 0; j < mapped.length; j++) {
      mapped[j] = interpolate(knots[j], values[j], mapped[j]);
    }
    return mapped;
  }

  private static double interpolate(double[] knots, double[] values, double x) {
    if (x <= knots[0] || x >= knots[knots.length - 1]) {
      return values[x <= knots[0] ? 0 : knots.length - 1];
    }
    int above = 1;
    while (x > knots[above]) {
      above++;
    }
    double share = (x - knots[above - 1]) / (knots[above] - knots[above - 1]);
    return values[above - 1] + share * (values[above] - values[above - 1]);
  }

  /** The part for the first columns. */
  public RankNormalisation leading(int columns) {
    return new RankNormalisation(Arrays.copyOf(knots, columns), Arrays.copyOf(values, columns));
  }
}
