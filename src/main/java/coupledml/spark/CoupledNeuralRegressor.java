package coupledml.spark;

import coupledml.engine.data.Folding;
import coupledml.engine.data.TrainingData;
import coupledml.engine.select.Options;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;

/**
 * Coupled Training with multilayer perceptrons for f(X) and g(X, W), on squared loss. Either may be
 * linear, so a nonlinear teacher can train a linear f.
 */
public final class CoupledNeuralRegressor
    extends CoupledEstimator<CoupledNeuralRegressor, CoupledNeuralRegressionModel>
    implements NeuralParams,
        IntervalParams<CoupledNeuralRegressor>,
        ExplanationParams<CoupledNeuralRegressor> {
  private static final long serialVersionUID = 1L;

  /** Creates the estimator with default params. */
  public CoupledNeuralRegressor() {
    this(Identifiable.randomUID("coupledNeural"));
  }

  /** Creates the estimator with a given uid. */
  public CoupledNeuralRegressor(String uid) {
    super(uid);
    NeuralStages.setDefaults(this);
  }

  /** The reader of saved estimators. */
  public static MLReader<CoupledNeuralRegressor> read() {
    return new StageReader<>(
        CoupledNeuralRegressor.class, (uid, folder) -> new CoupledNeuralRegressor(uid));
  }

  /** Loads a saved estimator. */
  public static CoupledNeuralRegressor load(String path) {
    return read().load(path);
  }

  /** Sets {@link #hiddenLayersF}. */
  public CoupledNeuralRegressor setHiddenLayersF(int... value) {
    return with(hiddenLayersF(), value.clone());
  }

  /** Sets {@link #hiddenLayersG}. */
  public CoupledNeuralRegressor setHiddenLayersG(int... value) {
    return with(hiddenLayersG(), value.clone());
  }

  /** Sets {@link #maxIter}. */
  public CoupledNeuralRegressor setMaxIter(int value) {
    return with(maxIter(), value);
  }

  /** Sets {@link #tol}. */
  public CoupledNeuralRegressor setTol(double value) {
    return with(tol(), value);
  }

  @Override
  CoupledNeuralRegressionModel train(TrainingData data, Folding folding, Options options) {
    return new CoupledNeuralRegressionModel(
        uid(), NeuralStages.train(this, false, data, folding, options));
  }
}
