package coupledml.model.predictor;

import coupledml.math.RowVector;

/**
 * Extrapolates another regressor in time. Past the {@code last} training date, it predicts as on
 * that date and adds {@code slope} for each further day.
 */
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
