package coupledml.spark;

import coupledml.model.format.FittedStage;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;

/** The sum of perceptrons that {@link CoupledNeuralRegressor} fits. */
public final class CoupledNeuralRegressionModel extends CoupledModel<CoupledNeuralRegressionModel>
    implements NeuralParams,
        IntervalParams<CoupledNeuralRegressionModel>,
        ExplanationParams<CoupledNeuralRegressionModel> {
  private static final long serialVersionUID = 1L;

  /** An unfitted model, for Spark's reflection. */
  public CoupledNeuralRegressionModel() {
    this(Identifiable.randomUID("coupledNeural"));
  }

  /** An unfitted model with a given uid, for Spark's reflection. */
  public CoupledNeuralRegressionModel(String uid) {
    super(uid, null);
  }

  CoupledNeuralRegressionModel(String uid, FittedStage fitted) {
    super(uid, fitted);
  }

  /** The reader of saved models. */
  public static MLReader<CoupledNeuralRegressionModel> read() {
    return StageReader.ofModel(
        CoupledNeuralRegressionModel.class, CoupledNeuralRegressionModel::new);
  }

  /** Loads a saved model. */
  public static CoupledNeuralRegressionModel load(String path) {
    return read().load(path);
  }

  @Override
  CoupledNeuralRegressionModel holding(FittedStage other) {
    return new CoupledNeuralRegressionModel(uid(), other);
  }
}
