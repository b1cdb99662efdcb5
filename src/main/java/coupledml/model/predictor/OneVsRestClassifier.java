package coupledml.model.predictor;

import coupledml.math.RowVector;
import coupledml.math.Softmax;
import java.util.Arrays;
import java.util.List;

/**
 * A classifier made from one score for each class, or from a single score for the second of two
 * classes. The scores become probabilities, which are clipped at {@link #floor} and normalised to
 * sum to one.
 *
 * @param parts the predictors whose concatenated outputs are the scores
 * @param logOdds whether the scores are log odds, and not estimates of the probabilities
 */
public record OneVsRestClassifier(List<Predictor> parts, int classes, boolean logOdds)
    implements Classifier, BlockPredictor {
  public OneVsRestClassifier {
    parts = List.copyOf(parts);
  }

  /**
   * Returns the smallest probability. A regression on 0/1 targets can predict zero or less, but the
   * data never justify such certainty.
   */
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
    return BlockPredictor.super.predict(x);
  }

  @Override
  public double[][] predictBlock(InputBlock rows) {
    double[][] shares = new double[classes][];
    int count = 0;
    for (Predictor part : parts) {
      for (double[] scores : part.predictBlock(rows)) {
        if (logOdds) {
          Arrays.setAll(scores, i -> Softmax.sigmoid(scores[i]));
        }
        shares[count++] = scores;
      }
    }
    if (count == 1) {
      shares[1] = shares[0];
      shares[0] = new double[rows.size()];
      Arrays.setAll(shares[0], i -> 1 - shares[1][i]);
    }
    for (int i = 0; i < rows.size(); i++) {
      normalise(shares, i);
    }
    return shares;
  }

  private void normalise(double[][] shares, int row) {
    double total = 0;
    for (double[] share : shares) {
      share[row] = Math.max(floor(), Math.min(1, share[row]));
      total += share[row];
    }
    for (double[] share : shares) {
      share[row] /= total;
    }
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
