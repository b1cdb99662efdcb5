package coupledml.learner.glm;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Standardized rows of (1, X, W), packed into a few arrays. This makes a cache compact, and leaves
 * the garbage collector a few objects to trace in place of thousands of examples.
 *
 * @param starts where each row's entries begin, followed by the total number of entries
 * @param xCounts how many of each row's entries belong to (1, X)
 * @param indices each entry's column; null if every row is dense
 */
public record RowBlock(
    int[] starts,
    int[] xCounts,
    boolean[] hasW,
    int @Nullable [] indices,
    double[] values,
    double[] labels,
    double[] weights)
    implements Serializable {

  public int rows() {
    return labels.length;
  }

  public boolean isLabeled(int row) {
    return !Double.isNaN(labels[row]);
  }

  /** Returns the number of entries that a row stores. */
  public int count(int row) {
    return starts[row + 1] - starts[row];
  }

  /**
   * Returns the dot product of a row's first {@code count} entries with the coefficients that start
   * at {@code offset}.
   */
  public double dot(int row, int count, double[] coefficients, int offset) {
    int start = starts[row];
    double even = 0;
    double odd = 0;
    int k = 0;
    if (indices != null) {
      for (; k < count; k++) {
        even += values[start + k] * coefficients[offset + indices[start + k]];
      }
      return even;
    }
    // Two sums, so that each addition need not wait for the one before.
    for (; k + 1 < count; k += 2) {
      even += values[start + k] * coefficients[offset + k];
      odd += values[start + k + 1] * coefficients[offset + k + 1];
    }
    return even + odd + (k < count ? values[start + k] * coefficients[offset + k] : 0);
  }

  /**
   * Writes the dot products of a whole row with two vectors, which are interleaved in {@code
   * pairs}.
   */
  void dotPair(int row, double[] pairs, double[] products) {
    double first = 0;
    double second = 0;
    for (int at = starts[row]; at < starts[row + 1]; at++) {
      int column = indices == null ? at - starts[row] : indices[at];
      first += values[at] * pairs[2 * column];
      second += values[at] * pairs[2 * column + 1];
    }
    products[0] = first;
    products[1] = second;
  }

  /**
   * Adds a multiple of a row's first {@code count} entries to the part of the target that starts at
   * {@code offset}.
   */
  public void addTo(int row, int count, double scale, double[] target, int offset) {
    int start = starts[row];
    if (indices != null) {
      for (int k = 0; k < count; k++) {
        target[offset + indices[start + k]] += scale * values[start + k];
      }
    } else {
      for (int k = 0; k < count; k++) {
        target[offset + k] += scale * values[start + k];
      }
    }
  }
}
