package coupledml.job;

import coupledml.BadInputException;
import coupledml.Option;
import coupledml.model.format.TableModel;
import org.jspecify.annotations.Nullable;

/** The threshold that {@code predict} and {@code evaluate} may use in place of the model's. */
final class ThresholdOption {
  private ThresholdOption() {}

  /** Refuses a threshold that is given and is no probability. */
  static void check(@Nullable Double threshold) {
    if (threshold != null && !(threshold >= 0 && threshold <= 1)) {
      throw BadInputException.of(
          "%s must be a probability from 0 to 1, but is %s.", Option.THRESHOLD, threshold);
    }
  }

  /** The model with this threshold, if one is given. */
  static TableModel apply(TableModel model, @Nullable Double threshold) {
    if (threshold == null) {
      return model;
    } else if (!model.task().isBinary()) {
      throw BadInputException.of(
          "%s applies to a model of two classes, but this one predicts %s. Leave it out.",
          Option.THRESHOLD,
          model.task().hasClasses() ? model.task().classes() + " classes" : "a number");
    }
    return new TableModel(model.encoding(), model.deployment(), threshold);
  }
}
