package coupledml.model.predictor;

import coupledml.math.RowVector;
import coupledml.math.Softmax;
import java.util.Arrays;

/** The weighted mean of classifiers' probabilities. Its raw scores are their logarithms. */
public record MixtureClassifier(SumPredictor mean) implements Classifier {

  public MixtureClassifier {
    if (!mean.parts().stream().allMatch(Classifier.class::isInstance)
        || !Arrays.stream(mean.weights()).allMatch(weight -> weight >= 0)
        || Math.abs(Arrays.stream(mean.weights()).sum() - 1) > 1e-9) {
      throw new IllegalArgumentException("A mixture needs classifiers, and shares that sum to 1.");
    }
  }

  @Override
  public int inputSize() {
    return mean.inputSize();
  }

  @Override
  public int classes() {
    return ((Classifier) mean.parts().get(0)).classes();
  }

  @Override
  public double[] raw(RowVector x) {
    return Arrays.stream(mean.predict(x)).map(MixtureClassifier::score).toArray();
  }

  /** A probability that underflowed to 0 still gets a finite score. */
  private static double score(double probability) {
    return Math.log(Math.max(probability, Double.MIN_NORMAL));
  }

  @Override
  public double[][] predictBlock(InputBlock rows) {
    double[][] shares = mean.predictBlock(rows);
    // Spark's stage derives the probabilities from the raw scores. Doing the same here gives
    // exactly the same numbers.
    double[] raw = new double[shares.length];
    for (int i = 0; i < rows.size(); i++) {
      for (int k = 0; k < raw.length; k++) {
        raw[k] = score(shares[k][i]);
      }
      Softmax.inPlace(raw);
      for (int k = 0; k < raw.length; k++) {
        shares[k][i] = raw[k];
      }
    }
    return shares;
  }

  @Override
  public double[] probabilities(double[] raw) {
    return Softmax.of(raw);
  }
}
