package coupledml.spark;

import coupledml.model.format.FittedStage;
import coupledml.model.predictor.LinearPredictor;
import coupledml.model.predictor.SvmPredictor;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;

/** The calibrated linear decision function that {@link SvmPlusClassifier} fits. */
public final class SvmPlusClassificationModel
    extends CoupledClassificationModel<SvmPlusClassificationModel> implements SvmPlusParams {
  private static final long serialVersionUID = 1L;

  /** An unfitted model, for Spark's reflection. */
  public SvmPlusClassificationModel() {
    this(Identifiable.randomUID("svmPlus"));
  }

  /** An unfitted model with a given uid, for Spark's reflection. */
  public SvmPlusClassificationModel(String uid) {
    super(uid, null);
  }

  SvmPlusClassificationModel(String uid, FittedStage fitted) {
    super(uid, fitted);
  }

  /** The reader of saved models. */
  public static MLReader<SvmPlusClassificationModel> read() {
    return StageReader.ofModel(SvmPlusClassificationModel.class, SvmPlusClassificationModel::new);
  }

  /** Loads a saved model. */
  public static SvmPlusClassificationModel load(String path) {
    return read().load(path);
  }

  @Override
  SvmPlusClassificationModel holding(FittedStage other) {
    return new SvmPlusClassificationModel(uid(), other);
  }

  /** The weights of the decision function; for a blend, of the calibrated log odds. */
  public Vector coefficients() {
    return Vectors.dense(decision().coefficients().clone());
  }

  /** The bias that goes with {@link #coefficients}. */
  public double intercept() {
    return decision().intercept();
  }

  private LinearPredictor decision() {
    return ((SvmPredictor) deployment().predictor()).decision();
  }
}
