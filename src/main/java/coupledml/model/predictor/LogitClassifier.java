package coupledml.model.predictor;

import coupledml.math.RowVector;
import java.util.Arrays;
import java.util.List;

/** A classifier whose raw scores are given by one regressor for each logit. */
public interface LogitClassifier extends Classifier {
  /** For two classes one function, the log odds of class 1; otherwise one for each class. */
  List<? extends Predictor> logits();

  @Override
  default int inputSize() {
    return logits().get(0).inputSize();
  }

  @Override
  default int classes() {
    return Math.max(2, logits().size());
  }

  @Override
  default double[] raw(RowVector x) {
    double[] values = new double[logits().size()];
    Arrays.setAll(values, k -> logits().get(k).predict(x)[0]);
    return values.length == 1 ? new double[] {-values[0], values[0]} : values;
  }
}
