package coupledml.model.predictor;

import coupledml.math.RowVector;

/**
 * A regressor of log(y + shift), taken back: scale·exp(inner) − shift.
 *
 * @param ceiling the most that the inner prediction counts for, since its errors multiply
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
