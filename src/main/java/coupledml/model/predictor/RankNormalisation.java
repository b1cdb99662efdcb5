package coupledml.model.predictor;

import coupledml.math.RowVector;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Maps each column through an increasing piecewise linear function. The function is constant beyond
 * its end points, which limits the influence of extreme values.
 *
 * @param knots the knots of each column's function, strictly ascending
 * @param values the function's value at each knot
 */
public record RankNormalisation(double[][] knots, double[][] values) implements Serializable {
  public double[] apply(RowVector row) {
    double[] mapped = new double[knots.length];
    write(row, mapped);
    return mapped;
  }

  /** Writes the normalised row into an array that the caller reuses. */
  void write(RowVector row, double[] target) {
    row.copyTo(target, 0);
    for (int j = 0; j < target.length; j++) {
      target[j] = interpolate(knots[j], values[j], target[j]);
    }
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

  /** Returns the normalisation of the first {@code columns} columns. */
  public RankNormalisation leading(int columns) {
    return new RankNormalisation(Arrays.copyOf(knots, columns), Arrays.copyOf(values, columns));
  }
}
