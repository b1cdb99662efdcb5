package coupledml.model.task;

import coupledml.model.predictor.Classifier;
import coupledml.model.predictor.OneVsRestClassifier;
import coupledml.model.predictor.Predictor;
import java.util.List;

/** A label that is one of two or more classes, numbered from 0. */
public record Classification(int classes) implements Task {
  @Override
  public Objective objective() {
    return Objective.CROSS_ENTROPY;
  }

  @Override
  public int outputs() {
    return classes;
  }

  @Override
  public double[] truth(double label) {
    double[] probabilities = new double[classes];
    probabilities[(int) label] = 1;
    return probabilities;
  }

  /**
   * Returns the targets. Of two classes only the second is fitted, because the first has the rest
   * of the probability.
   */
  @Override
  public double[] targets(double[] outputs) {
    return isBinary() ? new double[] {outputs[1]} : outputs;
  }

  @Override
  public Predictor predictorOf(List<Predictor> parts, boolean partsAreLogOdds) {
    return new OneVsRestClassifier(parts, classes, partsAreLogOdds);
  }

  @Override
  public double[] reported(double[] outputs) {
    return outputs;
  }

  @Override
  public double[] outputsFor(double[] targets) {
    return isBinary() ? new double[] {1 - targets[0], targets[0]} : targets;
  }

  /** The second of two classes, or the likeliest of more. */
  @Override
  public int explainedOutput(double[] outputs) {
    return isBinary() ? 1 : Classifier.decide(outputs, 0);
  }

  @Override
  public Metric error() {
    return Metric.BRIER;
  }

  @Override
  public List<Metric> metrics() {
    return isBinary()
        ? List.of(Metric.ACCURACY, Metric.LOG_LOSS, Metric.AUC, Metric.PRECISION, Metric.RECALL)
        : List.of(Metric.ACCURACY, Metric.LOG_LOSS, Metric.AUC);
  }
}
