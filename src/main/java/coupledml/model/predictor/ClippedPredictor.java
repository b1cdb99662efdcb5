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
    double raised = Math.max(floor, inner.predict(x)[0]);
    return new double[] {ceiling == null ? raised : Math.min(ceiling, raised)};
  }
}
