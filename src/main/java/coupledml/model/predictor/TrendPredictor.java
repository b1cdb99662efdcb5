package coupledml.model.predictor;

import coupledml.math.RowVector;

/** Another regressor, which past the last date stays as it was then and rises by a slope a day. */
public record TrendPredictor(Predictor inner, int slot, double last, double slope)
    implements Predictor {
  @Override
  public int inputSize() {
    return inner.inputSize();
  }

  @Override
  public double[] predict(RowVector x) {
    double past = x.get(slot) - last;
    return past > 0
        ? new double[] {inner.predict(x.with(slot, last))[0] + slope * past}
        : inner.predict(x);
  }
}
