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

/** How a learner's scores are judged and blended. */
public interface Loss extends Serializable {
  /** Stands for "no fold" where a fold is to be skipped. */
  int ALL_FOLDS = LabeledSample.NO_FOLD;

  static Loss of(Task task) {
    return switch (task.objective()) {
      case SQUARED_ERROR -> new SquaredLoss(task);
      case CROSS_ENTROPY -> new LogLoss(task);
    };
  }

  Task task();

  /** How many scores a row has. */
  default int outputs() {
    return task().outputs();
  }

  /** Scores as a predictor's outputs. */
  double[] toOutputs(double[] scores);

  /** A predictor's outputs as scores. */
  static double[] scores(Predictor f, RowVector x) {
    return f instanceof Classifier
        ? Arrays.stream(f.predict(x)).map(p -> Math.log(Math.max(p, Double.MIN_NORMAL))).toArray()
        : f.predict(x);
  }

  /** The reported error of one row. */
  default double error(double[] scores, double label) {
    return task().squaredError(toOutputs(scores), label);
  }

  /** The weighted mean error of each sampled row's scores. */
  default double meanError(IntFunction<double[]> scores, LabeledSample sample) {
    List<Example> rows = sample.rows();
    return IntStream.range(0, rows.size())
            .mapToDouble(i -> rows.get(i).weight() * error(scores.apply(i), rows.get(i).label()))
            .sum()
        / rows.stream().mapToDouble(Example::weight).sum();
  }

  /** The prediction whose squared distance from the label is that error. */
  default double[] means(double[] scores) {
    return task().means(toOutputs(scores));
  }

  /** What a perfect prediction's means would be. */
  default double[] truth(double label) {
    return task().targets(task().truth(label));
  }

  /** The scores of a predictor that knows only these rows' labels. */
  double[] constant(List<Example> rows);

  Chooser chooser(HeldOutScores scores, LabeledSample sample);

  /** Weighs candidates, given by position, on every fold but one. */
  interface Chooser {
    /** Non-negative weights that sum to one and minimise the held-out loss. */
    double[] blend(int[] candidates, int skippedFold);

    /** The held-out loss by which the best single candidate is picked. */
    double loss(int candidate, int skippedFold);
  }
}
