package coupledml.model.predictor;

import java.util.Arrays;

/**
 * Converts a regressor of log(y + shift) back to the label's scale, as scale·exp(inner) − shift.
 *
 * @param ceiling the upper limit on the inner prediction. It is needed because the exponential
 *     magnifies errors.
 */
public record ExponentialPredictor(Predictor inner, double ceiling, double scale, double shift)
    implements BlockPredictor {
  @Override
  public int inputSize() {
    return inner.inputSize();
  }

  @Override
  public double[][] predictBlock(InputBlock rows) {
    double[] values = inner.predictBlock(rows)[0];
    Arrays.setAll(values, i -> scale * Math.exp(Math.min(ceiling, values[i])) - shift);
    return new double[][] {values};
  }
}
