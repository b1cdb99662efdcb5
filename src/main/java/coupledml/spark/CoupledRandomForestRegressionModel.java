package coupledml.spark;

import coupledml.model.format.FittedStage;
import coupledml.model.predictor.ForestPredictor;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;

/** The forest f(X) that {@link CoupledRandomForestRegressor} fits. */
public final class CoupledRandomForestRegressionModel
    extends CoupledModel<CoupledRandomForestRegressionModel>
    implements ForestParams,
        IntervalParams<CoupledRandomForestRegressionModel>,
        ExplanationParams<CoupledRandomForestRegressionModel> {
  private static final long serialVersionUID = 1L;

  /** An unfitted model, for Spark's reflection. */
  public CoupledRandomForestRegressionModel() {
    this(Identifiable.randomUID("coupledForest"));
  }

  /** An unfitted model with a given uid, for Spark's reflection. */
  public CoupledRandomForestRegressionModel(String uid) {
    super(uid, null);
  }

  CoupledRandomForestRegressionModel(String uid, FittedStage fitted) {
    super(uid, fitted);
  }

  /** The reader of saved models. */
  public static MLReader<CoupledRandomForestRegressionModel> read() {
    return StageReader.ofModel(
        CoupledRandomForestRegressionModel.class, CoupledRandomForestRegressionModel::new);
  }

  /** Loads a saved model. */
  public static CoupledRandomForestRegressionModel load(String path) {
    return read().load(path);
  }

  @Override
  CoupledRandomForestRegressionModel holding(FittedStage other) {
    return new CoupledRandomForestRegressionModel(uid(), other);
  }

  /** Each feature's share of the squared error that the splits remove. */
  public Vector featureImportances() {
    return Vectors.dense(((ForestPredictor) deployment().predictor()).importances().clone());
  }

  /** The trees in the model: {@code numTrees} for each candidate in the blend. */
  public int totalNumTrees() {
    return ((ForestPredictor) deployment().predictor()).trees().size();
  }
}
