package coupledml.model.predictor;

import coupledml.math.Blas;
import coupledml.math.RowVector;
import java.util.List;

/** The weighted sum of its parts' outputs. They may be of any kinds, sums included. */
public record SumPredictor(List<Predictor> parts, double[] weights) implements BlockPredictor {

  public SumPredictor {
    parts = List.copyOf(parts);
    if (parts.size() != weights.length
        || parts.stream().map(SumPredictor::shape).distinct().count() != 1) {
      throw new IllegalArgumentException("A sum needs parts of one shape, and a weight for each.");
    }
  }

  /**
   * Returns the weighted sum, or the part itself if there is only one with weight 1. A sum of
   * classifiers is a classifier.
   */
  public static Predictor of(List<Predictor> parts, double[] weights) {
    if (parts.size() == 1 && Math.abs(weights[0] - 1) < 1e-12) {
      return parts.get(0);
    }
    SumPredictor sum = new SumPredictor(parts, weights);
    return parts.get(0) instanceof Classifier ? new MixtureClassifier(sum) : sum;
  }

  private static List<Integer> shape(Predictor part) {
    return List.of(
        part.inputSize(), part.predict(RowVector.dense(new double[part.inputSize()])).length);
  }

  @Override
  public int inputSize() {
    return parts.get(0).inputSize();
  }

  @Override
  public double[][] predictBlock(InputBlock rows) {
    double[][] sums = new double[0][];
    for (int part = 0; part < weights.length; part++) {
      double[][] own = parts.get(part).predictBlock(rows);
      sums = part == 0 ? new double[own.length][rows.size()] : sums;
      for (int k = 0; k < sums.length; k++) {
        Blas.addScaled(sums[k], weights[part], own[k], 0, rows.size());
      }
    }
    return sums;
  }
}
