package coupledml.model.predictor;

import java.io.Serializable;
import java.util.Arrays;

/**
 * A regression tree in three arrays, with the root at 0.
 *
 * @param columns the column that a node splits on, or -1 in a leaf
 * @param lefts the child for values up to the threshold; the other child comes right after it
 * @param values a node's threshold, or a leaf's prediction
 */
public record Tree(int[] columns, int[] lefts, double[] values) implements Serializable {

  public double predict(double[] x) {
    int node = 0;
    while (columns[node] >= 0) {
      node = lefts[node] + (x[columns[node]] <= values[node] ? 0 : 1);
    }
    return values[node];
  }

  /**
   * Returns the child that a row goes to, or the node itself if it is a leaf. The code is
   * branch-free, because the CPU could not predict the branch.
   */
  int next(int node, double[] x) {
    int leaf = columns[node] >> 31;
    // Adding zero keeps −0 from counting as negative.
    int right =
        (int) (Double.doubleToRawLongBits(values[node] - x[columns[node] & ~leaf] + 0.0) >>> 63);
    return (node & leaf) | ((lefts[node] + right) & ~leaf);
  }

  /** Grows a tree from the root down. */
  public static final class Builder {
    private int[] columns = new int[64];
    private int[] lefts = new int[64];
    private double[] values = new double[64];
    private int size = 1;

    public void leaf(int node, double value) {
      columns[node] = -1;
      values[node] = value;
    }

    /** Splits a node, and returns its left child. */
    public int split(int node, int column, double threshold) {
      if (size + 2 > columns.length) {
        columns = Arrays.copyOf(columns, 2 * size);
        lefts = Arrays.copyOf(lefts, 2 * size);
        values = Arrays.copyOf(values, 2 * size);
      }
      columns[node] = column;
      values[node] = threshold;
      lefts[node] = size;
      size += 2;
      return lefts[node];
    }

    public Tree build() {
      return new Tree(
          Arrays.copyOf(columns, size), Arrays.copyOf(lefts, size), Arrays.copyOf(values, size));
    }
  }
}
