package coupledml.model.format;

import coupledml.model.Summary;
import coupledml.model.predictor.Deployment;
import java.io.Serializable;

/**
 * What a fitted model stage holds besides its params.
 *
 * @param loaded whether the summary was read from a saved model, so that it is saved again as it is
 */
public record FittedStage(Deployment deployment, Summary summary, boolean loaded)
    implements Serializable {
  /** A stage with the whole summary of its training, of which saving keeps no single row. */
  public FittedStage(Deployment deployment, Summary summary) {
    this(deployment, summary, false);
  }
}
