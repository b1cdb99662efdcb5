package coupledml.learner.auto;

import coupledml.engine.data.Example;
import coupledml.math.Cancellation;
import coupledml.math.RadialKernel;
import coupledml.math.RowVector;
import coupledml.model.predictor.Predictor;
import coupledml.model.task.Task;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Makes the saved model quick to score, by dropping the trees and kernel centres that change its
 * predictions little. Each part of the blend gets an equal share of a small budget for the mean
 * squared change, so a part with a low weight loses most of its terms.
 *
 * @param inputs rows like those that the model will score, more than {@code FITTING_ROWS} of them
 */
record BlendPruning(Task task, List<RowVector> inputs) {
  /**
   * The budget, as a share of the model's error on its own labeled rows. A change that is unrelated
   * to the residuals raises the error by its own mean square.
   */
  private static final double SHARE_OF_ERROR = 0.002;

  /**
   * A second limit on the budget, as a share of the predictions' variance. It binds for a weak
   * model, whose ranking of the rows could otherwise change.
   */
  private static final double SHARE_OF_VARIANCE = 0.005;

  /** The paths are fitted on the first rows. The change is measured on all the others. */
  private static final int FITTING_ROWS = 2000;

  private static final int MOST_LABELED = 5000;

  /** A path is tried at losses of 2^(−level / 2), for levels below this. */
  private static final int LEVELS = 31;

  Blend of(Blend blend, List<Example> labeled) {
    double budget = budget(blend.predictor(), labeled.stream().limit(MOST_LABELED).toList());
    double each = budget / blend.parts().size();
    return new Blend(
        Cancellation.inPool(
            () ->
                blend.parts().parallelStream()
                    .map(
                        part ->
                            part.withPredictor(
                                pruned(part.predictor(), each / part.weight() / part.weight())))
                    .toList()));
  }

  private double budget(Predictor model, List<Example> labeled) {
    List<double[]> fitted = model.predictEach(labeled.stream().map(Example::x).toList());
    double error =
        IntStream.range(0, labeled.size())
            .mapToDouble(i -> task.squaredError(fitted.get(i), labeled.get(i).label()))
            .average()
            .orElse(0);
    List<double[]> predicted = targets(model, inputs.subList(0, FITTING_ROWS));
    double variance =
        IntStream.range(0, task.targetCount())
            .mapToDouble(
                k -> StatUtils.variance(predicted.stream().mapToDouble(one -> one[k]).toArray()))
            .sum();
    return Math.min(SHARE_OF_ERROR * error, SHARE_OF_VARIANCE * variance);
  }

  /** Bisects for the smallest version of f whose mean squared change is within the limit. */
  private Predictor pruned(Predictor f, double limit) {
    PruningPath path = PruningPath.of(f, inputs.subList(0, FITTING_ROWS));
    List<RowVector> held = inputs.subList(FITTING_ROWS, inputs.size());
    List<double[]> before = targets(f, held);
    Predictor smallest = f;
    int low = 0;
    int high = LEVELS;
    while (low < high) {
      int level = (low + high) / 2;
      Predictor smaller = path.losing(Math.pow(2, -level / 2.0));
      List<double[]> after = targets(smaller, held);
      double change =
          IntStream.range(0, held.size())
              .mapToDouble(i -> RadialKernel.squaredDistance(before.get(i), after.get(i)))
              .average()
              .orElseThrow();
      if (change <= limit) {
        smallest = smaller;
        high = level;
      } else {
        low = level + 1;
      }
    }
    return smallest;
  }

  private List<double[]> targets(Predictor f, List<RowVector> rows) {
    return f.predictEach(rows).stream().map(task::targets).toList();
  }
}
