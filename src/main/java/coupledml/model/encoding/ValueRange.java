package coupledml.model.encoding;

import coupledml.math.Extremes;
import java.io.Serializable;

/**
 * The range of a number or date column in training. Outliers do not count toward the range. A new
 * value is far if it lies beyond one of the two fences. Each fence is three times the range's width
 * outside the range, or further out if the column has a heavy tail on that side.
 *
 * @param least the smallest value, ignoring a few outliers; likewise {@code most}
 * @param lowerFence a value below it is far outside those of training; likewise {@code upperFence}
 * @param binary whether the column held only 0 and 1
 */
public record ValueRange(
    double least, double most, double lowerFence, double upperFence, boolean binary)
    implements Serializable {

  public boolean isFar(double value) {
    return value < lowerFence || value > upperFence;
  }

  /** Computes the range of a column, which must have at least one value. */
  public static ValueRange of(Extremes column, boolean binary) {
    return new ValueRange(
        column.end(-1), column.end(1), column.farBeyond(-1), column.farBeyond(1), binary);
  }
}
