package coupledml.model.predictor;

import coupledml.math.RowVector;

/** Another regressor, whose predictions are raised to a floor. */
public record FlooredPredictor(Predictor inner, double floor) implements Predictor {
  @Override
  public int inputSize() {
    return inner.inputSize();
  }

  @Override
  public double[] predict(RowVector x) {
    return new double[] {Math.max(floor, inner.predict(x)[0])};
  }
}
