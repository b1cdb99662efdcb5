package coupledml.model.predictor;

import coupledml.math.RowVector;
import org.jspecify.annotations.Nullable;

/**
 * Another regressor, whose predictions are kept above a floor, and below a ceiling if it has one.
 */
public record ClippedPredictor(Predictor inner, double floor, @Nullable Double ceiling)
    implements Predictor {
  public ClippedPredictor(Predictor inner, double floor) {
    this(inner, floor, null);
  }

  @Override
  public int inputSize() {
    return inner.inputSize();
  }

  @Override
  public double[] predict(RowVector x) {
    return new double[] {clip(inner.predict(x)[0])};
  }

  double clip(double value) {
    double raised = Math.max(floor, value);
    return ceiling == null ? raised : Math.min(ceiling, raised);
  }
}
