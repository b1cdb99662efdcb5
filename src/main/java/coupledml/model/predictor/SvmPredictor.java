package coupledml.model.predictor;

import coupledml.math.RowVector;
import coupledml.math.Softmax;

/** A linear decision function d(x), calibrated so that the log odds are slope·d(x) + offset. */
public record SvmPredictor(LinearPredictor decision, double slope, double offset)
    implements Classifier {

  @Override
  public int inputSize() {
    return decision.inputSize();
  }

  @Override
  public int classes() {
    return 2;
  }

  @Override
  public double[] raw(RowVector x) {
    double margin = decision.value(x);
    return new double[] {-margin, margin};
  }

  @Override
  public double[] probabilities(double[] raw) {
    return Softmax.of(new double[] {0, slope * raw[1] + offset});
  }
}
