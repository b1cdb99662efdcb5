package coupledml.model.encoding;

import coupledml.math.RowVector;
import java.util.Arrays;

/**
 * Builds one encoded row from left to right. The result is dense if more than half of its features
 * are non-zero, and otherwise sparse.
 */
public final class RowBuilder {
  private int[] indices;
  private double[] values;
  private int stored;
  private int offset;

  RowBuilder(int expectedEntries) {
    indices = new int[expectedEntries + 1];
    values = new double[expectedEntries + 1];
  }

  /** Sets a feature of the current column. Features must be set in ascending order. */
  void set(int feature, double value) {
    if (value == 0) {
      return;
    }
    reserve(1);
    indices[stored] = offset + feature;
    values[stored++] = value;
  }

  void reserve(int more) {
    if (stored + more > values.length) {
      indices = Arrays.copyOf(indices, Math.max(stored + more, 2 * stored));
      values = Arrays.copyOf(values, indices.length);
    }
  }

  void endColumn(int width) {
    offset += width;
  }

  RowVector build() {
    if (stored == offset) {
      return RowVector.dense(Arrays.copyOf(values, stored));
    }
    RowVector sparse =
        new RowVector(offset, Arrays.copyOf(indices, stored), Arrays.copyOf(values, stored));
    return 2 * stored > offset ? RowVector.dense(sparse.toArray()) : sparse;
  }
}
