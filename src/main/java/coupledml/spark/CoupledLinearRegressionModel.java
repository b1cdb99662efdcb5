package coupledml.spark;

import coupledml.model.format.FittedStage;
import coupledml.model.predictor.LinearPredictor;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;

/** The linear f(X) that {@link CoupledLinearRegression} fits. */
public final class CoupledLinearRegressionModel extends CoupledModel<CoupledLinearRegressionModel>
    implements LinearParams,
        IntervalParams<CoupledLinearRegressionModel>,
        ExplanationParams<CoupledLinearRegressionModel> {
  private static final long serialVersionUID = 1L;

  /** An unfitted model, for Spark's reflection. */
  public CoupledLinearRegressionModel() {
    this(Identifiable.randomUID("coupledLinear"));
  }

  /** An unfitted model with a given uid, for Spark's reflection. */
  public CoupledLinearRegressionModel(String uid) {
    super(uid, null);
  }

  CoupledLinearRegressionModel(String uid, FittedStage fitted) {
    super(uid, fitted);
  }

  /** The reader of saved models. */
  public static MLReader<CoupledLinearRegressionModel> read() {
    return StageReader.ofModel(
        CoupledLinearRegressionModel.class, CoupledLinearRegressionModel::new);
  }

  /** Loads a saved model. */
  public static CoupledLinearRegressionModel load(String path) {
    return read().load(path);
  }

  /** The coefficients on the unscaled features, even if training standardized them. */
  public Vector coefficients() {
    return Vectors.dense(predictor().coefficients().clone());
  }

  /** The intercept. */
  public double intercept() {
    return predictor().intercept();
  }

  private LinearPredictor predictor() {
    return (LinearPredictor) fitted().deployment().predictor();
  }

  @Override
  CoupledLinearRegressionModel holding(FittedStage other) {
    return new CoupledLinearRegressionModel(uid(), other);
  }
}
