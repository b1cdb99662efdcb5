package coupledml.model.predictor;

import coupledml.math.RowVector;
import java.util.Arrays;
import java.util.List;

/**
 * f(x) = intercept + Σ curves + Σ linear terms + Σ pairs. Each curve and each linear term reads one
 * of the user's columns, and each pair reads two.
 */
public record AdditivePredictor(
    int inputSize,
    double intercept,
    List<Curve> curves,
    List<LinearTerm> linearTerms,
    List<PairTable> pairs)
    implements Predictor {

  public AdditivePredictor {
    curves = List.copyOf(curves);
    linearTerms = List.copyOf(linearTerms);
    pairs = List.copyOf(pairs);
  }

  /**
   * Returns the additive functions inside a model: a regressor's function before clipping, or a
   * classifier's logits. The list is empty if the model is not additive.
   */
  public static List<AdditivePredictor> within(Predictor model) {
    if (model instanceof ClippedPredictor clipped) {
      return within(clipped.inner());
    } else if (model instanceof AdditiveClassifier classifier) {
      return classifier.logits();
    }
    return model instanceof AdditivePredictor additive ? List.of(additive) : List.of();
  }

  public double value(RowVector x) {
    double sum = intercept;
    for (Curve curve : curves) {
      sum += curve.value(x);
    }
    for (LinearTerm term : linearTerms) {
      sum += term.value(x);
    }
    for (PairTable pair : pairs) {
      sum += pair.value(x);
    }
    return sum;
  }

  @Override
  public double[] predict(RowVector x) {
    return new double[] {value(x)};
  }

  @Override
  public double[][] predictBlock(InputBlock rows) {
    double[] values = new double[rows.size()];
    Arrays.setAll(values, i -> value(rows.row(i)));
    return new double[][] {values};
  }
}
