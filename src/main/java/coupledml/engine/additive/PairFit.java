package coupledml.engine.additive;

import static coupledml.math.MicroClusters.MIN_ROWS;

import coupledml.model.predictor.PairTable;
import java.util.Arrays;

/**
 * Fits a {@link PairTable}, as a ridge regression on its cells. The table has a side, or axis, for
 * each of the two inputs. If an input is constrained, the table is monotone along that side for
 * every bin of the other input.
 */
final class PairFit implements TermFit {
  /**
   * The ridge penalty. It shrinks a cell's value as if the cell had this many more rows with no
   * effect.
   */
  static final double RIDGE = 5;

  private static final int PROJECTION_ROUNDS = 20;

  private final BinnedInput first;
  private final BinnedInput second;
  private final int height;
  private final int width;
  private final short[] cellOfRow;
  private final boolean[] hasEnoughRows;
  private final double[][] values;

  /**
   * Prepares the table. The first {@code realRows} rows come from the user's data, and the rest are
   * synthetic. A cell gets a value of its own only if at least five real rows fall into it.
   */
  PairFit(BinnedInput first, BinnedInput second, int realRows, int outputs) {
    this.first = first;
    this.second = second;
    this.height = first.side().bins();
    this.width = second.side().bins();
    this.cellOfRow = new short[first.bins().length];
    this.values = new double[outputs][height * width];
    int[] counts = new int[height * width];
    for (int i = 0; i < cellOfRow.length; i++) {
      cellOfRow[i] = (short) (first.bins()[i] * width + second.bins()[i]);
      counts[cellOfRow[i]] += i < realRows ? 1 : 0;
    }
    this.hasEnoughRows = new boolean[counts.length];
    for (int cell = 0; cell < counts.length; cell++) {
      hasEnoughRows[cell] = counts[cell] >= MIN_ROWS;
    }
  }

  @Override
  public void improve(int output, Quadratic loss, double step) {
    double[] residuals = loss.residuals();
    double[] curvatures = loss.curvatures();
    double[] own = values[output];
    double[] sums = new double[own.length];
    double[] weights = new double[own.length];
    for (int i = 0; i < cellOfRow.length; i++) {
      sums[cellOfRow[i]] += residuals[i];
      weights[cellOfRow[i]] += curvatures[i];
    }
    double[] best = new double[own.length];
    for (int cell = 0; cell < own.length; cell++) {
      double total = sums[cell] + weights[cell] * own[cell];
      weights[cell] += RIDGE * loss.typicalCurvature();
      best[cell] = hasEnoughRows[cell] ? total / weights[cell] : 0;
    }
    makeMonotone(best, weights);
    double[] change = new double[own.length];
    for (int cell = 0; cell < own.length; cell++) {
      change[cell] = step * (best[cell] - own[cell]);
      own[cell] += change[cell];
    }
    for (int i = 0; i < cellOfRow.length; i++) {
      residuals[i] -= curvatures[i] * change[cellOfRow[i]];
    }
  }

  /**
   * Replaces the table by the nearest one that satisfies the constraints. If both sides are
   * constrained, this uses Dykstra's alternating projections, in which each projection first adds
   * back the correction that it made in the previous round.
   */
  private void makeMonotone(double[] table, double[] weights) {
    boolean both = first.direction() != Direction.FREE && second.direction() != Direction.FREE;
    double[][] taken = new double[2][table.length];
    for (int round = 0; round < (both ? PROJECTION_ROUNDS : 1); round++) {
      for (int side = 0; side < 2; side++) {
        double[] before = taken[side];
        Arrays.setAll(before, cell -> before[cell] + table[cell]);
        System.arraycopy(before, 0, table, 0, table.length);
        Direction direction = (side == 0 ? first : second).direction();
        if (direction != Direction.FREE) {
          for (int[] line : lines(side)) {
            poolViolators(table, weights, line, direction);
          }
        }
        Arrays.setAll(before, cell -> before[cell] - table[cell]);
      }
    }
  }

  /**
   * Returns the table's columns (side 0) or rows (side 1), as cell indices. Along each, only the
   * bin of the given side changes.
   */
  private int[][] lines(int side) {
    int[][] lines = side == 0 ? new int[width][height] : new int[height][width];
    for (int l = 0; l < lines.length; l++) {
      int line = l;
      Arrays.setAll(lines[l], bin -> side == 0 ? bin * width + line : line * width + bin);
    }
    return lines;
  }

  /** Applies isotonic regression to one line of the table, by pooling adjacent violators. */
  private static void poolViolators(
      double[] table, double[] weights, int[] line, Direction direction) {
    double[] means = new double[line.length];
    double[] totals = new double[line.length];
    int[] ends = new int[line.length];
    int top = -1;
    for (int bin = 0; bin < line.length; bin++) {
      means[++top] = table[line[bin]];
      totals[top] = weights[line[bin]];
      while (top > 0 && direction.sign * (means[top] - means[top - 1]) < 0) {
        top--;
        totals[top] += totals[top + 1];
        means[top] += (means[top + 1] - means[top]) * totals[top + 1] / totals[top];
      }
      ends[top] = bin;
    }
    for (int bin = 0, pool = 0; bin < line.length; bin++) {
      pool += bin > ends[pool] ? 1 : 0;
      table[line[bin]] = means[pool];
    }
  }

  @Override
  public double[] onRows(int output) {
    double[] onRows = new double[cellOfRow.length];
    Arrays.setAll(onRows, i -> values[output][cellOfRow[i]]);
    return onRows;
  }

  @Override
  public void addTo(Finished model, int output, double mean) {
    double[] table =
        Arrays.stream(values[output]).map(value -> Finished.rounded(value - mean)).toArray();
    // The fit is monotone only up to rounding error, but the saved table must be exactly monotone.
    // A running maximum or minimum along one side preserves the order along the other.
    for (int side = 0; side < 2; side++) {
      Direction direction = (side == 0 ? first : second).direction();
      for (int[] line : lines(side)) {
        for (int bin = 1; bin < line.length; bin++) {
          table[line[bin]] = direction.after(table[line[bin - 1]], table[line[bin]]);
        }
      }
    }
    model.intercept += mean;
    model.pairs.add(new PairTable(first.side(), second.side(), table));
  }
}
