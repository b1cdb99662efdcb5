package coupledml.model.predictor;

import coupledml.math.RowVector;
import java.io.Serializable;

/** A fitted f(X). It is immutable, and safe to call from many threads. */
public interface Predictor extends Serializable {

  int inputSize();

  /** One value from a regressor, or each class's probability from a classifier. */
  double[] predict(RowVector x);
}
