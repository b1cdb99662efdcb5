package coupledml.model.predictor;

import coupledml.math.RowVector;
import coupledml.model.encoding.TimestampColumn;
import java.io.Serializable;

/**
 * The number that a curve, or one side of a pair's table, reads from an encoded row.
 *
 * @param slot the index of a feature
 * @param period 0 to read the feature as it is. Otherwise the feature is a day number, and the
 *     input is how far it lies into a cycle of this many days, from 0 to 1. A period of 1 gives the
 *     time of day.
 */
public record TermInput(int slot, double period) implements Serializable {
  public static TermInput of(int slot) {
    return new TermInput(slot, 0);
  }

  public double read(RowVector x) {
    double value = x.get(slot);
    if (period == 0) {
      return value;
    }
    double turns = (value - TimestampColumn.ORIGIN) / period;
    return turns - Math.floor(turns);
  }
}
