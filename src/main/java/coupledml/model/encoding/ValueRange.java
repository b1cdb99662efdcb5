package coupledml.model.encoding;

import coupledml.math.Extremes;
import java.io.Serializable;

/**
 * What training saw in a number or date column.
 *
 * @param least the smallest value, a few wild ones aside; likewise {@code most}
 * @param lowerFence a value below it is far outside those of training; likewise {@code upperFence}
 * @param binary whether the column held only 0 and 1
 */
public record ValueRange(
    double least, double most, double lowerFence, double upperFence, boolean binary)
    implements Serializable {

  public boolean isFar(double value) {
    return value < lowerFence || value > upperFence;
  }

  /** The range of a column that has a value. */
  public static ValueRange of(Extremes column, boolean binary) {
    return new ValueRange(
        column.end(-1), column.end(1), column.farBeyond(-1), column.farBeyond(1), binary);
  }
}
