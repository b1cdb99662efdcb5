package coupledml.engine.select;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.engine.data.DataProfile;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.Numbers;
import coupledml.model.task.BinaryRegression;
import coupledml.model.task.Classification;
import coupledml.model.task.Regression;
import coupledml.model.task.Task;
import java.util.List;
import java.util.SortedMap;
import java.util.stream.IntStream;

/** Decides the task of a training run, from the kind of stage and the labels that it was given. */
public final class TrainingTask {
  private TrainingTask() {}

  /**
   * Returns the task. For a classifier, it checks that the labels are class numbers and that at
   * least two classes occur.
   */
  public static Task of(DataProfile<?> profile, boolean classifier) {
    if (!classifier) {
      return profile.hasBinaryLabel() ? new BinaryRegression() : new Regression();
    }
    SortedMap<Double, Long> counts = profile.labelCounts();
    String label = Cells.quote(profile.layout().label());
    for (double value : counts.keySet()) {
      if (value < 0 || value >= DataProfile.MAX_CLASSES || value != Math.rint(value)) {
        throw new BadInputException(
            "The label "
                + label
                + " holds "
                + Numbers.format(value)
                + ", but a classifier takes class numbers from 0 to "
                + (DataProfile.MAX_CLASSES - 1)
                + ". Number the classes, or use a regressor.");
      }
    }
    if (counts.size() < 2) {
      throw new BadInputException(
          "Every labeled row has the same class in "
              + label
              + ". Label some rows of another class.");
    }

    return new Classification(counts.lastKey().intValue() + 1);
  }

  /** Warns of any class number that no labeled row has. */
  public static List<Finding> warnings(Task task, DataProfile<?> profile) {
    List<Integer> absent =
        IntStream.range(0, task.classes())
            .filter(k -> !profile.labelCounts().containsKey((double) k))
            .boxed()
            .toList();
    return absent.isEmpty()
        ? List.of()
        : List.of(
            Finding.text(
                "No labeled row has the classes numbered "
                    + absent
                    + ", so the model never predicts them."));
  }
}
