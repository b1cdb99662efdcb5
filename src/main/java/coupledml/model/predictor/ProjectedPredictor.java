package coupledml.model.predictor;

import coupledml.math.RowVector;

/** Another predictor, on a projection of X. */
public record ProjectedPredictor(Projection projection, Predictor inner) implements Predictor {
  @Override
  public int inputSize() {
    return projection.inputSize();
  }

  @Override
  public double[] predict(RowVector x) {
    return inner.predict(projection.apply(x));
  }
}
