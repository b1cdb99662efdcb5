package coupledml.spark;

import java.util.List;
import org.apache.spark.sql.types.StructField;

/**
 * What all classifiers share. Labels are class numbers from 0, as in MLlib.
 *
 * @param <E> the estimator's own class, which setters return
 * @param <M> its model
 */
public abstract class CoupledClassifier<
        E extends CoupledClassifier<E, M>, M extends CoupledClassificationModel<M>>
    extends CoupledEstimator<E, M> implements ClassifierParams, ExplanationParams<E> {
  private static final long serialVersionUID = 1L;

  CoupledClassifier(String uid) {
    super(uid);
    CoupledClassificationModel.setDefaults(this);
  }

  @Override
  final List<StructField> outputFields() {
    return CoupledClassificationModel.outputFields(this);
  }

  /** Sets {@link #probabilityCol}. */
  public E setProbabilityCol(String value) {
    return with(probabilityCol(), value);
  }

  /** Sets {@link #rawPredictionCol}. */
  public E setRawPredictionCol(String value) {
    return with(rawPredictionCol(), value);
  }

  /** Sets {@link #threshold}. */
  public E setThreshold(double value) {
    return with(threshold(), value);
  }
}
