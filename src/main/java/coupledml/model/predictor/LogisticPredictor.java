package coupledml.model.predictor;

import coupledml.math.Softmax;
import java.util.List;

/**
 * Logistic or softmax regression.
 *
 * @param logits for two classes one function, the log odds of class 1; otherwise one for each class
 */
public record LogisticPredictor(List<LinearPredictor> logits) implements LogitClassifier {

  public LogisticPredictor {
    logits = List.copyOf(logits);
  }

  @Override
  public double[] probabilities(double[] raw) {
    return Softmax.of(logits.size() == 1 ? new double[] {0, raw[1]} : raw);
  }
}
