package coupledml.model.predictor;

import coupledml.math.RowVector;

/** A predictor of class probabilities. */
public interface Classifier extends Predictor {

  /** How near to 0 and 1 a regressor's prediction may come when it is read as a probability. */
  double CLIP = 1e-6;

  static double clip(double prediction) {
    return Math.max(CLIP, Math.min(1 - CLIP, prediction));
  }

  int classes();

  /**
   * A score for each class before it becomes a probability, as in MLlib's {@code rawPrediction}.
   */
  double[] raw(RowVector x);

  /**
   * Converts raw scores to probabilities, so that both are available from one evaluation of the
   * model.
   */
  double[] probabilities(double[] raw);

  @Override
  default double[] predict(RowVector x) {
    return probabilities(raw(x));
  }

  /**
   * Returns the index of the predicted class. The threshold is used only for two classes, where it
   * applies to the second.
   */
  static int decide(double[] probabilities, double threshold) {
    if (probabilities.length == 2) {
      return probabilities[1] > threshold ? 1 : 0;
    }
    int best = 0;
    for (int k = 1; k < probabilities.length; k++) {
      best = probabilities[k] > probabilities[best] ? k : best;
    }
    return best;
  }
}
