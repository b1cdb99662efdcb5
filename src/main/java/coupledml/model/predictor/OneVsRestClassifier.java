package coupledml.model.predictor;

import coupledml.math.RowVector;
import coupledml.math.Softmax;
import java.util.Arrays;
import java.util.List;

/**
 * Probabilities from a score for each class, or from one score for the second of two. They are
 * raised to a floor and scaled to sum to one.
 *
 * @param parts their outputs, one after the other, are the scores
 * @param logOdds whether the scores are log odds, and not estimates of the probabilities
 */
public record OneVsRestClassifier(List<Predictor> parts, int classes, boolean logOdds)
    implements Classifier {
  public OneVsRestClassifier {
    parts = List.copyOf(parts);
  }

  /** The least probability. A regression on 0 and 1 may pass zero, which no evidence supports. */
  public double floor() {
    return logOdds ? 1e-9 : 1e-4;
  }

  /** Whether there is one score, for the second class. */
  public boolean hasOneScore() {
    return classes == 2
        && parts.size() == 1
        && parts.get(0).predict(RowVector.dense(new double[inputSize()])).length == 1;
  }

  @Override
  public int inputSize() {
    return parts.get(0).inputSize();
  }

  @Override
  public double[] predict(RowVector x) {
    double[] shares = new double[classes];
    int count = 0;
    for (Predictor part : parts) {
      for (double score : part.predict(x)) {
        shares[count++] = logOdds ? Softmax.sigmoid(score) : score;
      }
    }
    if (count == 1) {
      shares[1] = shares[0];
      shares[0] = 1 - shares[1];
    }
    double total = 0;
    for (int k = 0; k < classes; k++) {
      shares[k] = Math.max(floor(), Math.min(1, shares[k]));
      total += shares[k];
    }
    for (int k = 0; k < classes; k++) {
      shares[k] /= total;
    }
    return shares;
  }

  @Override
  public double[] raw(RowVector x) {
    return Arrays.stream(predict(x)).map(Math::log).toArray();
  }

  @Override
  public double[] probabilities(double[] raw) {
    return Softmax.of(raw);
  }
}
