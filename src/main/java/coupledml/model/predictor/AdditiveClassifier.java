package coupledml.model.predictor;

import coupledml.math.Softmax;
import java.util.List;

/**
 * Class probabilities whose logits are additive functions.
 *
 * @param logits for two classes one function, the log odds of class 1; otherwise one for each
 *     class, all with the same terms, knots and bins
 */
public record AdditiveClassifier(List<AdditivePredictor> logits) implements LogitClassifier {

  public AdditiveClassifier {
    logits = List.copyOf(logits);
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
