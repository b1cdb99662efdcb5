package coupledml.learner.neural;

import java.io.Serializable;
import java.util.Arrays;

/** Up to 256 scaled rows of (X, W), stored column by column so that a layer is a matrix product. */
record ColumnBlock(double[][] columns, double[] labels, double[] weights, boolean[] hasW)
    implements Serializable {
  static final int ROWS = 256;

  int rows() {
    return labels.length;
  }

  boolean hasLabels() {
    return Arrays.stream(labels).anyMatch(label -> !Double.isNaN(label));
  }
}
