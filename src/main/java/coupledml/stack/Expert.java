package coupledml.stack;

import coupledml.data.Example;
import coupledml.math.RowVector;
import coupledml.model.predictor.Predictor;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * One fitted member of a stack.
 *
 * @param name what the report calls it
 * @param predictor of X, or of (X, W) if it is wider
 * @param student the f that was coupled with this g, if there is one
 */
public record Expert(String name, Family family, Predictor predictor, @Nullable Predictor student)
    implements Serializable {
  public boolean seesPrivileged(Example row) {
    return predictor.inputSize() > row.x().size();
  }

  /** Null for a row that lacks the W that this expert needs. */
  public double @Nullable [] predict(Example row) {
    RowVector w = row.w();
    return !seesPrivileged(row)
        ? predictor.predict(row.x())
        : w == null ? null : predictor.predict(row.x().followedBy(w));
  }
}
