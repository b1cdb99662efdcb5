package coupledml.model.drift;

import java.io.Serializable;
import java.util.List;

/**
 * The training distribution of X and of the predictions, as a model stores it.
 *
 * @param columns one or more histograms for each column of X, in the columns' order
 * @param predictions a histogram of the number, of the positive class's probability, or of each of
 *     more than two classes' probabilities; none for a model that only Spark can run
 * @param heldOutPredictions the same histograms of the labeled rows' out-of-fold predictions; empty
 *     without validation
 */
public record DriftReference(
    List<Histogram> columns, List<Histogram> predictions, List<Histogram> heldOutPredictions)
    implements Serializable {

  /** The name under which the predictions are compared, beside the columns. */
  public static final String PREDICTION = "prediction";
}
