package coupledml.model.predictor;

import coupledml.math.RowVector;
import coupledml.math.Softmax;
import java.util.Arrays;
import java.util.List;

/**
 * Logistic or softmax regression.
 *
 * @param logits for two classes one function, the log odds of class 1; otherwise one for each class
 */
public record LogisticPredictor(List<LinearPredictor> logits) implements Classifier {

  public LogisticPredictor {
    logits = List.copyOf(logits);
  }

  @Override
  public int inputSize() {
    return logits.get(0).inputSize();
  }

  @Override
  public int classes() {
    return Math.max(2, logits.size());
  }

  @Override
  public double[] raw(RowVector x) {
    double[] values = new double[logits.size()];
    Arrays.setAll(values, k -> logits.get(k).value(x));
    return values.length == 1 ? new double[] {-values[0], values[0]} : values;
  }

  @Override
  public double[] probabilities(double[] raw) {
    return Softmax.of(logits.size() == 1 ? new double[] {0, raw[1]} : raw);
  }
}
