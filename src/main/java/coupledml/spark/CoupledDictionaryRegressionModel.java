package coupledml.spark;

import coupledml.model.format.FittedStage;
import coupledml.model.predictor.DictionaryPredictor;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;

/** The sparse sum of atoms that {@link CoupledDictionaryRegressor} fits. */
public final class CoupledDictionaryRegressionModel
    extends CoupledModel<CoupledDictionaryRegressionModel>
    implements DictionaryParams,
        IntervalParams<CoupledDictionaryRegressionModel>,
        ExplanationParams<CoupledDictionaryRegressionModel> {
  private static final long serialVersionUID = 1L;

  /** An unfitted model, for Spark's reflection. */
  public CoupledDictionaryRegressionModel() {
    this(Identifiable.randomUID("coupledDictionary"));
  }

  /** An unfitted model with a given uid, for Spark's reflection. */
  public CoupledDictionaryRegressionModel(String uid) {
    super(uid, null);
  }

  CoupledDictionaryRegressionModel(String uid, FittedStage fitted) {
    super(uid, fitted);
  }

  /** The reader of saved models. */
  public static MLReader<CoupledDictionaryRegressionModel> read() {
    return StageReader.ofModel(
        CoupledDictionaryRegressionModel.class, CoupledDictionaryRegressionModel::new);
  }

  /** Loads a saved model. */
  public static CoupledDictionaryRegressionModel load(String path) {
    return read().load(path);
  }

  @Override
  CoupledDictionaryRegressionModel holding(FittedStage other) {
    return new CoupledDictionaryRegressionModel(uid(), other);
  }

  /** How many atoms the model holds. */
  public int totalNumAtoms() {
    return ((DictionaryPredictor) deployment().predictor()).atoms().size();
  }
}
