package coupledml.model.predictor;

import coupledml.math.RowVector;
import coupledml.math.Softmax;
import java.util.Arrays;
import java.util.List;

/**
 * Class probabilities whose logits are additive functions.
 *
 * @param logits for two classes one function, the log odds of class 1; otherwise one for each
 *     class, all with the same terms, knots and bins
 */
public record AdditiveClassifier(List<AdditivePredictor> logits) implements Classifier {

  public AdditiveClassifier {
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

  /**
   * Converts logits to probabilities. Two classes use the sigmoid, because unlike a softmax it
   * stays exactly monotone under rounding.
   */
  @Override
  public double[] probabilities(double[] raw) {
    return logits.size() == 1
        ? new double[] {Softmax.sigmoid(raw[0]), Softmax.sigmoid(raw[1])}
        : Softmax.of(raw);
  }
}
