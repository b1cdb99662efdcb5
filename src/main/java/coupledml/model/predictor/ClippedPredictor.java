package coupledml.model.predictor;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Another regressor, whose predictions are kept above a floor, and below a ceiling if it has one.
 */
public record ClippedPredictor(Predictor inner, double floor, @Nullable Double ceiling)
    implements BlockPredictor {
  public ClippedPredictor(Predictor inner, double floor) {
    this(inner, floor, null);
  }

  @Override
  public int inputSize() {
    return inner.inputSize();
  }

  @Override
  public double[][] predictBlock(InputBlock rows) {
    double[] values = inner.predictBlock(rows)[0];
    Arrays.setAll(values, i -> clip(values[i]));
    return new double[][] {values};
  }

  double clip(double value) {
    double raised = Math.max(floor, value);
    return ceiling == null ? raised : Math.min(ceiling, raised);
  }
}
