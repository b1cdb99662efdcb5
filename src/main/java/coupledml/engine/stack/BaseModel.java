package coupledml.engine.stack;

import coupledml.engine.data.Example;
import coupledml.model.predictor.Predictor;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * One fitted member of a stack.
 *
 * @param name what the report calls it
 * @param student the student f that was trained jointly with this model as its teacher g, if there
 *     is one
 * @param revealsRows whether the predictor holds training rows as centres, or has leaves of fewer
 *     than {@link coupledml.math.MicroClusters#MIN_ROWS} rows. Such a base model must not become
 *     part of the deployed model.
 */
public record BaseModel(
    String name,
    Family family,
    View view,
    Predictor predictor,
    @Nullable Predictor student,
    boolean revealsRows)
    implements Serializable {
  public BaseModel(String name, Family family, View view, Predictor predictor) {
    this(name, family, view, predictor, null, false);
  }

  /**
   * Returns a copy with another name and predictor, such as the same predictor behind a transform.
   */
  BaseModel with(String otherName, Predictor wrapped) {
    return new BaseModel(otherName, family, view, wrapped, student, revealsRows);
  }

  public boolean isConstant() {
    return name.equals(FamilyModels.CONSTANT);
  }

  /** Returns the prediction, or null if this base model needs W and the row has none. */
  public double @Nullable [] predict(Example row) {
    return view.covers(row) ? predictor.predict(view.inputs(row)) : null;
  }
}
