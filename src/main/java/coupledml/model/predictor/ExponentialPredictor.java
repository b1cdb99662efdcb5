package coupledml.model.predictor;

import coupledml.math.RowVector;

/**
 * Converts a regressor of log(y + shift) back to the label's scale, as scale·exp(inner) − shift.
 *
 * @param ceiling the upper limit on the inner prediction. It is needed because the exponential
 *     magnifies errors.
 */
public record ExponentialPredictor(Predictor inner, double ceiling, double scale, double shift)
    implements Predictor {
  @Override
  public int inputSize() {
    return inner.inputSize();
  }

  @Override
  public double[] predict(RowVector x) {
    return new double[] {scale * Math.exp(Math.min(ceiling, inner.predict(x)[0])) - shift};
  }
}
