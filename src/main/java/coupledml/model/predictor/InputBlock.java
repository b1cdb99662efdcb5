package coupledml.model.predictor;

import coupledml.math.RowVector;
import java.util.List;
import java.util.function.IntFunction;

/**
 * One or more rows that are predicted together. A row may be computed on demand into a reused
 * buffer, so it is valid only until the next one is requested.
 */
public record InputBlock(int size, IntFunction<RowVector> rows) {
  /**
   * A good number of rows for a block. Each part of a model then predicts many rows while its data
   * are in the CPU's cache, and the rows stay in that cache from one part to the next.
   */
  public static final int SIZE = 256;

  /** A block ends early once its rows hold this many numbers, characters or bytes. */
  private static final long MOST_VALUES = 1 << 20;

  /** Whether a block with this many rows, which hold this many values, should take no more. */
  public static boolean isFull(int rows, long values) {
    return rows >= SIZE || values >= MOST_VALUES;
  }

  public static InputBlock of(List<RowVector> rows) {
    return new InputBlock(rows.size(), rows::get);
  }

  public RowVector row(int index) {
    return rows.apply(index);
  }

  /** Returns one row's outputs from the result of {@link Predictor#predictBlock}. */
  static double[] outputsOf(double[][] byOutput, int row) {
    double[] outputs = new double[byOutput.length];
    for (int k = 0; k < outputs.length; k++) {
      outputs[k] = byOutput[k][row];
    }
    return outputs;
  }
}
