package coupledml.engine.select;

import coupledml.engine.data.Example;
import coupledml.engine.data.LabeledSample;
import coupledml.math.RowVector;
import coupledml.model.predictor.Classifier;
import coupledml.model.predictor.Predictor;
import coupledml.model.task.Task;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * How a learner's scores are judged and blended. A score is a prediction on the scale on which
 * candidates are averaged: the number itself, or one logit for each class.
 */
public interface Loss extends Serializable {
  /** The fold number that means that no fold is held out. */
  int ALL_FOLDS = LabeledSample.NO_FOLD;

  static Loss of(Task task) {
    return switch (task.objective()) {
      case SQUARED_ERROR -> new SquaredLoss(task);
      case CROSS_ENTROPY -> new LogLoss(task);
    };
  }

  Task task();

  /** Returns the number of scores in a row. */
  default int outputs() {
    return task().outputs();
  }

  /** Converts scores into a predictor's outputs. */
  double[] toOutputs(double[] scores);

  /** Predicts rows, and converts the predictor's outputs into scores. */
  static List<double[]> scores(Predictor f, List<RowVector> rows) {
    List<double[]> outputs = f.predictEach(rows);
    if (f instanceof Classifier) {
      outputs.forEach(
          own -> Arrays.setAll(own, k -> Math.log(Math.max(own[k], Double.MIN_NORMAL))));
    }
    return outputs;
  }

  /** Returns one row's squared error, or its Brier score for classes. */
  default double error(double[] scores, double label) {
    return task().squaredError(toOutputs(scores), label);
  }

  /** Returns the weighted mean of {@link #error} over the sample. */
  default double meanError(IntFunction<double[]> scores, LabeledSample sample) {
    List<Example> rows = sample.rows();
    return IntStream.range(0, rows.size())
            .mapToDouble(i -> rows.get(i).weight() * error(scores.apply(i), rows.get(i).label()))
            .sum()
        / rows.stream().mapToDouble(Example::weight).sum();
  }

  /**
   * Converts scores into the predicted number or probabilities. Their squared distance from {@link
   * #truth} is the {@link #error}.
   */
  default double[] means(double[] scores) {
    return task().means(toOutputs(scores));
  }

  /** Returns the label in the form of {@link #means}. */
  default double[] truth(double label) {
    return task().targets(task().truth(label));
  }

  /** Returns the scores of the best constant prediction for these rows. */
  double[] constant(List<Example> rows);

  Chooser chooser(HeldOutScores scores, LabeledSample sample);

  /**
   * Chooses among candidates, which are given by position, using every fold but the skipped one.
   */
  interface Chooser {
    /** Returns non-negative weights that sum to one and minimise the held-out loss. */
    double[] blend(int[] candidates, int skippedFold);

    /** Returns the held-out loss by which the best single candidate is picked. */
    double loss(int candidate, int skippedFold);
  }
}
