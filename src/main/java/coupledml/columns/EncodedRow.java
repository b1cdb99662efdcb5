package coupledml.columns;

import coupledml.math.RowVector;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * One row of a table as numbers.
 *
 * @param label NaN when the row is unlabeled
 */
public record EncodedRow(
    RowVector x, @Nullable RowVector w, double label, double weight, @Nullable String group)
    implements Serializable {

  public boolean isLabeled() {
    return !Double.isNaN(label);
  }

  EncodedRow unlabeled() {
    return new EncodedRow(x, w, Double.NaN, weight, group);
  }
}
