package coupledml.spark;

import coupledml.engine.data.Folding;
import coupledml.engine.data.TrainingData;
import coupledml.engine.select.Options;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;

/**
 * Coupled Training with multilayer perceptrons for f(X) and g(X, W), on cross-entropy with soft
 * labels.
 */
public final class CoupledNeuralClassifier
    extends CoupledClassifier<CoupledNeuralClassifier, CoupledNeuralClassificationModel>
    implements NeuralParams {
  private static final long serialVersionUID = 1L;

  /** Creates the estimator with default params. */
  public CoupledNeuralClassifier() {
    this(Identifiable.randomUID("coupledNeuralClassifier"));
  }

  /** Creates the estimator with a given uid. */
  public CoupledNeuralClassifier(String uid) {
    super(uid);
    NeuralStages.setDefaults(this);
  }

  /** The reader of saved estimators. */
  public static MLReader<CoupledNeuralClassifier> read() {
    return new StageReader<>(
        CoupledNeuralClassifier.class, (uid, folder) -> new CoupledNeuralClassifier(uid));
  }

  /** Loads a saved estimator. */
  public static CoupledNeuralClassifier load(String path) {
    return read().load(path);
  }

  /** Sets {@link #hiddenLayersF}. */
  public CoupledNeuralClassifier setHiddenLayersF(int... value) {
    return with(hiddenLayersF(), value.clone());
  }

  /** Sets {@link #hiddenLayersG}. */
  public CoupledNeuralClassifier setHiddenLayersG(int... value) {
    return with(hiddenLayersG(), value.clone());
  }

  /** Sets {@link #maxIter}. */
  public CoupledNeuralClassifier setMaxIter(int value) {
    return with(maxIter(), value);
  }

  /** Sets {@link #tol}. */
  public CoupledNeuralClassifier setTol(double value) {
    return with(tol(), value);
  }

  @Override
  CoupledNeuralClassificationModel train(TrainingData data, Folding folding, Options options) {
    return new CoupledNeuralClassificationModel(
        uid(), NeuralStages.train(this, true, data, folding, options));
  }
}
