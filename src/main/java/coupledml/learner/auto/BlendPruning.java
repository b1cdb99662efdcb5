package coupledml.learner.auto;

import coupledml.engine.data.Example;
import coupledml.math.Cancellation;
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
 */
final class BlendPruning {
  /**
   * The budget, as a share of the model's error on its own labeled rows. A change that is unrelated
   * to the residuals raises the error by its own mean square.
   */
  private static final double SHARE_OF_ERROR = 0.002;

  /**
   * A second budget for each output, as a share of its variance. It protects the ranking of the
   * rows by a weak model, and by the probability of a rare class.
   */
  private static final double SHARE_OF_VARIANCE = 0.005;

  /** The terms are chosen on the first rows. The change is measured on all the others. */
  private static final int FITTING_ROWS = 2000;

  private static final int MOST_LABELED = 5000;

  /**
   * The number of versions of a part that the search chooses among. In version i, each sum of terms
   * may lose the share 2^(−i/2) of its variance.
   */
  private static final int VERSIONS = 31;

  private final Task task;
  private final List<RowVector> held;

  /** The whole blend's predictions for the held rows. */
  private final List<double[]> original;

  private final double errorBudget;
  private final double[] varianceBudgets;

  private BlendPruning(Task task, Predictor model, List<RowVector> held, List<Example> labeled) {
    this.task = task;
    this.held = held;
    this.original = predictHeld(model);
    this.errorBudget = SHARE_OF_ERROR * error(model, labeled.stream().limit(MOST_LABELED).toList());
    this.varianceBudgets =
        IntStream.range(0, task.targetCount())
            .mapToObj(k -> original.stream().mapToDouble(one -> one[k]).toArray())
            .mapToDouble(values -> SHARE_OF_VARIANCE * StatUtils.variance(values))
            .toArray();
  }

  /**
   * Returns the pruned blend.
   *
   * @param inputs rows like those that the model will score, more than {@code FITTING_ROWS} of them
   */
  static Blend of(Blend blend, Task task, List<RowVector> inputs, List<Example> labeled) {
    BlendPruning pruning =
        new BlendPruning(
            task, blend.predictor(), inputs.subList(FITTING_ROWS, inputs.size()), labeled);
    return Cancellation.inPool(() -> pruning.prune(blend, inputs.subList(0, FITTING_ROWS)));
  }

  private Blend prune(Blend blend, List<RowVector> fitting) {
    List<Blend.Part> parts = blend.parts();
    List<PruningPath> paths =
        parts.parallelStream().map(part -> PruningPath.of(part.predictor(), fitting)).toList();
    // The parts' squared changes add up only if the changes are uncorrelated. Otherwise the shares
    // are halved. With n parts, a share of 1/n² is small enough in any case.
    int count = parts.size();
    for (int divisor = count; divisor < 2 * count * count; divisor *= 2) {
      double share = 1.0 / divisor;
      Blend pruned =
          new Blend(
              IntStream.range(0, count)
                  .parallel()
                  .mapToObj(p -> smallest(parts.get(p), paths.get(p), share))
                  .toList());
      if (isWithin(1, original, pruned.predictor())) {
        return pruned;
      }
    }
    return blend;
  }

  /** Bisects for the smallest version of a part that stays within its share of the budgets. */
  private Blend.Part smallest(Blend.Part part, PruningPath path, double share) {
    // A change in the part reaches the blend multiplied by the weight, and is then squared.
    double allowed = share / (part.weight() * part.weight());
    List<double[]> before = predictHeld(part.predictor());
    Predictor smallest = part.predictor();
    int low = 0;
    int high = VERSIONS;
    while (low < high) {
      int version = (low + high) / 2;
      Predictor smaller = path.losing(Math.pow(2, -version / 2.0));
      if (isWithin(allowed, before, smaller)) {
        smallest = smaller;
        high = version;
      } else {
        low = version + 1;
      }
    }
    return part.withPredictor(smallest);
  }

  /** Whether the change from {@code before} to f is within this multiple of every budget. */
  private boolean isWithin(double multiple, List<double[]> before, Predictor f) {
    List<double[]> after = predictHeld(f);
    double total = 0;
    for (int k = 0; k < varianceBudgets.length; k++) {
      double change = 0;
      for (int i = 0; i < held.size(); i++) {
        double difference = after.get(i)[k] - before.get(i)[k];
        change += difference * difference / held.size();
      }
      if (change > multiple * varianceBudgets[k]) {
        return false;
      }
      total += change;
    }
    return total <= multiple * errorBudget;
  }

  private List<double[]> predictHeld(Predictor f) {
    return f.predictEach(held).stream().map(task::targets).toList();
  }

  private double error(Predictor model, List<Example> labeled) {
    List<double[]> fitted = model.predictEach(labeled.stream().map(Example::x).toList());
    return IntStream.range(0, labeled.size())
            .mapToDouble(
                i ->
                    labeled.get(i).weight()
                        * task.squaredError(fitted.get(i), labeled.get(i).label()))
            .sum()
        / labeled.stream().mapToDouble(Example::weight).sum();
  }
}
