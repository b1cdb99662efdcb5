package coupledml.engine.stack;

import coupledml.engine.data.Example;
import coupledml.model.predictor.Predictor;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * One fitted member of a stack.
 *
 * @param name what the report calls it
 * @param student the f that was coupled with this g, if there is one
 * @param revealsRows whether the predictor holds training rows as centres, or has leaves of fewer
 *     than {@link coupledml.math.MicroClusters#MIN_ROWS} rows. Such an expert must not be saved in
 *     a model.
 */
public record Expert(
    String name,
    Family family,
    View view,
    Predictor predictor,
    @Nullable Predictor student,
    boolean revealsRows)
    implements Serializable {
  public Expert(String name, Family family, View view, Predictor predictor) {
    this(name, family, view, predictor, null, false);
  }

  /** The same expert with its predictor wrapped, as when it is given wider rows. */
  Expert withPredictor(Predictor other) {
    return new Expert(name, family, view, other, student, revealsRows);
  }

  public boolean isConstant() {
    return name.equals(FamilyExperts.CONSTANT);
  }

  /** Null for a row that lacks the W that this expert needs. */
  public double @Nullable [] predict(Example row) {
    return view.covers(row) ? predictor.predict(view.inputs(row)) : null;
  }
}
