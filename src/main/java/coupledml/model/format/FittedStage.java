package coupledml.model.format;

import coupledml.model.Summary;
import coupledml.model.predictor.Deployment;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What a fitted model stage holds besides its params.
 *
 * @param loaded whether the summary was read from a saved model, so that it is saved again as it is
 * @param teacher the kept teacher of a stage that has just been fitted. It is never saved with it.
 */
public record FittedStage(
    Deployment deployment, Summary summary, boolean loaded, @Nullable FittedStage teacher)
    implements Serializable {
  /** A stage with the whole summary of its training, of which saving keeps no single row. */
  public FittedStage(Deployment deployment, Summary summary) {
    this(deployment, summary, false);
  }

  public FittedStage(Deployment deployment, Summary summary, boolean loaded) {
    this(deployment, summary, loaded, null);
  }

  public FittedStage withTeacher(@Nullable FittedStage other) {
    return new FittedStage(deployment, summary, loaded, other);
  }
}
