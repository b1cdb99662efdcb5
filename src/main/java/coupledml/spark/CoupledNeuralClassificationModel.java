package coupledml.spark;

import coupledml.model.format.FittedStage;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;

/** The perceptrons, summed in logit space, that {@link CoupledNeuralClassifier} fits. */
public final class CoupledNeuralClassificationModel
    extends CoupledClassificationModel<CoupledNeuralClassificationModel> implements NeuralParams {
  private static final long serialVersionUID = 1L;

  /** An unfitted model, for Spark's reflection. */
  public CoupledNeuralClassificationModel() {
    this(Identifiable.randomUID("coupledNeuralClassifier"));
  }

  /** An unfitted model with a given uid, for Spark's reflection. */
  public CoupledNeuralClassificationModel(String uid) {
    super(uid, null);
  }

  CoupledNeuralClassificationModel(String uid, FittedStage fitted) {
    super(uid, fitted);
  }

  /** The reader of saved models. */
  public static MLReader<CoupledNeuralClassificationModel> read() {
    return StageReader.ofModel(
        CoupledNeuralClassificationModel.class, CoupledNeuralClassificationModel::new);
  }

  /** Loads a saved model. */
  public static CoupledNeuralClassificationModel load(String path) {
    return read().load(path);
  }

  @Override
  CoupledNeuralClassificationModel holding(FittedStage other) {
    return new CoupledNeuralClassificationModel(uid(), other);
  }
}
