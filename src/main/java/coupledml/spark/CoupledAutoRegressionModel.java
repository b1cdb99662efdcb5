package coupledml.spark;

import coupledml.model.format.FittedStage;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;

/** The blend of students that {@link CoupledAutoRegressor} fits. */
public final class CoupledAutoRegressionModel extends CoupledModel<CoupledAutoRegressionModel>
    implements AutoParams,
        IntervalParams<CoupledAutoRegressionModel>,
        ExplanationParams<CoupledAutoRegressionModel> {
  private static final long serialVersionUID = 1L;

  /** An unfitted model, for Spark's reflection. */
  public CoupledAutoRegressionModel() {
    this(Identifiable.randomUID("coupledAuto"));
  }

  /** An unfitted model with a given uid, for Spark's reflection. */
  public CoupledAutoRegressionModel(String uid) {
    super(uid, null);
  }

  CoupledAutoRegressionModel(String uid, FittedStage fitted) {
    super(uid, fitted);
  }

  /** The reader of saved models. */
  public static MLReader<CoupledAutoRegressionModel> read() {
    return StageReader.ofModel(CoupledAutoRegressionModel.class, CoupledAutoRegressionModel::new);
  }

  /** Loads a saved model. */
  public static CoupledAutoRegressionModel load(String path) {
    return read().load(path);
  }

  @Override
  CoupledAutoRegressionModel holding(FittedStage other) {
    return new CoupledAutoRegressionModel(uid(), other);
  }

  /** The coefficients on the unscaled features, if {@link #students} was {@code linear}. */
  public Vector coefficients() {
    return Vectors.dense(
        AutoStages.functions(deployment().predictor()).get(0).coefficients().clone());
  }

  /** The intercept that goes with {@link #coefficients}. */
  public double intercept() {
    return AutoStages.functions(deployment().predictor()).get(0).intercept();
  }
}
