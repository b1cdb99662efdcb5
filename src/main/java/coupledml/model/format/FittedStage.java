package coupledml.model.format;

import coupledml.model.Summary;
import coupledml.model.predictor.Deployment;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What a fitted model stage holds besides its params.
 *
 * @param loaded whether the summary was read from a saved model, in which case it is saved again
 *     unchanged
 * @param teacher the kept teacher, if the stage has just been fitted. The teacher is never saved
 *     with the stage.
 */
public record FittedStage(
    Deployment deployment, Summary summary, boolean loaded, @Nullable FittedStage teacher)
    implements Serializable {
  /**
   * Creates a freshly trained stage. Its summary is complete, and any values of single rows are
   * removed when it is saved.
   */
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
