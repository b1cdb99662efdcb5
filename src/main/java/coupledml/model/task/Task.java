package coupledml.model.task;

import coupledml.math.Blas;
import coupledml.math.Matrices;
import coupledml.model.predictor.Classifier;
import coupledml.model.predictor.Predictor;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The kind of label that a model predicts, and what follows from it: the loss that is minimised,
 * the targets that are fitted, and the errors that are reported.
 *
 * <p>A prediction has three forms. For two classes and a probability of 0.8 they are:
 *
 * <ul>
 *   <li>the <em>outputs</em> that a predictor returns, {0.2, 0.8} from a classifier;
 *   <li>the <em>targets</em> that a model is fitted to, {0.8};
 *   <li>the <em>reported</em> values that a user sees, {0.2, 0.8} from any model.
 * </ul>
 */
public sealed interface Task extends Serializable
    permits Regression, BinaryRegression, Classification {

  /** The loss that models minimise. It also decides the scale on which they add up their parts. */
  enum Objective {
    /** A model's parts are summed on the label's own scale. */
    SQUARED_ERROR,
    /** A model's parts are summed as log odds. */
    CROSS_ENTROPY
  }

  /**
   * The task of a saved model.
   *
   * @param classes the names of the label's classes; empty for a number
   */
  static Task of(Predictor predictor, List<String> classes) {
    if (classes.isEmpty()) {
      return new Regression();
    }
    return predictor instanceof Classifier
        ? new Classification(classes.size())
        : new BinaryRegression();
  }

  Objective objective();

  default boolean usesLogOdds() {
    return objective() == Objective.CROSS_ENTROPY;
  }

  /** How many classes get a reported probability; 0 for a number. */
  int classes();

  /** Whether the reported values are the probabilities of classes, and not a number. */
  default boolean hasClasses() {
    return classes() > 0;
  }

  /** Whether there are two classes, of which the second is the positive one. */
  default boolean isBinary() {
    return classes() == 2;
  }

  /** The classes whose probability is written and ranked: the second of two, or else all. */
  default IntStream scoredClasses() {
    return IntStream.range(isBinary() ? 1 : 0, classes());
  }

  int outputs();

  default int targetCount() {
    return targets(new double[outputs()]).length;
  }

  /**
   * Returns the outputs of a perfect predictor for this label, such as a one-hot vector for a
   * class.
   */
  double[] truth(double label);

  /** Converts outputs to targets, by dropping any output that follows from the others. */
  double[] targets(double[] outputs);

  /** Converts targets back to outputs. */
  default double[] outputsFor(double[] targets) {
    return targets;
  }

  /** The position of the output that a plot of contributions explains. */
  default int explainedOutput(double[] outputs) {
    return 0;
  }

  /**
   * Combines predictors into a model for this task. Their concatenated outputs must be the targets.
   */
  Predictor predictorOf(List<Predictor> parts, boolean partsAreLogOdds);

  /** The number, or each class's probability. */
  double[] reported(double[] outputs);

  /**
   * Returns the targets clipped to the range that the label can have. Errors are computed from
   * these.
   */
  default double[] means(double[] outputs) {
    return targets(outputs);
  }

  /** The metric that is the mean of {@link #squaredError}. */
  Metric error();

  /** The name of {@link #squaredError} in a report: {@code mse} or {@code brier}. */
  default String errorName() {
    return error().key();
  }

  /** The metrics that a summary gives for the held-out rows, in its order. */
  List<Metric> metrics();

  /** The further metrics by which segments are compared. */
  default List<Metric> segmentMetrics() {
    return isBinary()
        ? List.of(Metric.FLAGGED, Metric.FALSE_POSITIVE_RATE, Metric.FALSE_NEGATIVE_RATE)
        : List.of();
  }

  /** The metrics that {@code evaluate} gives for new rows. */
  default List<Metric> evaluationMetrics() {
    return Stream.concat(Stream.of(error()), metrics().stream()).toList();
  }

  /** The error by which models are compared. For classes it is the Brier score. */
  default double squaredError(double[] outputs, double label) {
    double[] residuals = Matrices.difference(means(outputs), targets(truth(label)));
    return Blas.dot(residuals, residuals);
  }
}
