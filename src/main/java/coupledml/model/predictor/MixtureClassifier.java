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
    // A probability that underflowed to 0 still gets a finite score.
    return Arrays.stream(mean.predict(x))
        .map(p -> Math.log(Math.max(p, Double.MIN_NORMAL)))
        .toArray();
  }

  @Override
  public double[] probabilities(double[] raw) {
    return Softmax.of(raw);
  }
}
