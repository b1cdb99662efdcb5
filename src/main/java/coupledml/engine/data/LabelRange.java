package coupledml.engine.data;

import coupledml.model.predictor.ClippedPredictor;
import coupledml.model.predictor.Predictor;

/** A natural range that contains all the numeric labels of a table. */
public enum LabelRange {
  ANY,
  /** No label is below 0, as for a price. */
  NON_NEGATIVE,
  /** Every label is from 0 to 1. */
  SHARE;

  /** The same regressor, with its predictions kept within these limits. */
  public Predictor clipped(Predictor regressor) {
    return this == ANY ? regressor : new ClippedPredictor(regressor, 0, this == SHARE ? 1.0 : null);
  }

  public double clipped(double value) {
    return this == ANY ? value : Math.max(0, this == SHARE ? Math.min(1, value) : value);
  }
}
