package coupledml.model.task;

import coupledml.model.predictor.Classifier;
import coupledml.model.predictor.Predictor;
import java.util.List;
import java.util.stream.Stream;

/**
 * A label of 0 and 1 that a regressor fits by squared error. As in the paper, its prediction is
 * clipped and then read as the probability of 1.
 */
public record BinaryRegression() implements Task {

  @Override
  public Objective objective() {
    return Objective.SQUARED_ERROR;
  }

  @Override
  public int classes() {
    return 2;
  }

  @Override
  public int outputs() {
    return 1;
  }

  @Override
  public double[] truth(double label) {
    return new double[] {label};
  }

  @Override
  public double[] targets(double[] outputs) {
    return outputs;
  }

  @Override
  public Predictor predictorOf(List<Predictor> parts, boolean partsAreLogOdds) {
    return parts.get(0);
  }

  @Override
  public double[] reported(double[] outputs) {
    return new double[] {1 - Classifier.clip(outputs[0]), Classifier.clip(outputs[0])};
  }

  @Override
  public double[] means(double[] outputs) {
    return new double[] {Classifier.clip(outputs[0])};
  }

  @Override
  public Metric error() {
    return Metric.BRIER;
  }

  /**
   * Returns the regression metrics, which use the prediction before clipping, followed by the
   * metrics for two classes.
   */
  @Override
  public List<Metric> metrics() {
    return Stream.concat(
            new Regression().metrics().stream(), new Classification(2).metrics().stream())
        .toList();
  }

  /** Returns the metrics of a classifier, because the saved model reports probabilities. */
  @Override
  public List<Metric> evaluationMetrics() {
    return new Classification(2).evaluationMetrics();
  }
}
