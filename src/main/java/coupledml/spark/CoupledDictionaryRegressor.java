package coupledml.spark;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Folding;
import coupledml.engine.data.TrainingData;
import coupledml.engine.data.UnlabeledSample;
import coupledml.engine.select.Options;
import coupledml.engine.training.Training;
import coupledml.learner.dictionary.DictionaryLearner;
import coupledml.learner.dictionary.DictionarySettings;
import coupledml.learner.dictionary.RowSource;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;

/**
 * Alternating Forward Selection: each round adds to f, and then to g, the atom that lowers the
 * coupled objective most after refitting. Here {@code alphaF} and {@code alphaG} are the ridges of
 * the final refit and of its teacher.
 */
public final class CoupledDictionaryRegressor
    extends CoupledEstimator<CoupledDictionaryRegressor, CoupledDictionaryRegressionModel>
    implements DictionaryParams,
        IntervalParams<CoupledDictionaryRegressor>,
        ExplanationParams<CoupledDictionaryRegressor> {
  private static final long serialVersionUID = 1L;

  /** Creates the estimator with default params. */
  public CoupledDictionaryRegressor() {
    this(Identifiable.randomUID("coupledDictionary"));
  }

  /** Creates the estimator with a given uid. */
  public CoupledDictionaryRegressor(String uid) {
    super(uid);
    setDefault(dictionary(), "rbf");
    setDefault(finalFit(), "auto");
    setDefault(maxBroadcastMB(), 900);
  }

  /** The reader of saved estimators. */
  public static MLReader<CoupledDictionaryRegressor> read() {
    return new StageReader<>(
        CoupledDictionaryRegressor.class, (uid, folder) -> new CoupledDictionaryRegressor(uid));
  }

  /** Loads a saved estimator. */
  public static CoupledDictionaryRegressor load(String path) {
    return read().load(path);
  }

  /** Sets {@link #dictionary}. */
  public CoupledDictionaryRegressor setDictionary(String value) {
    return with(dictionary(), value);
  }

  /** Sets {@link #dictionarySize}. */
  public CoupledDictionaryRegressor setDictionarySize(int value) {
    return with(dictionarySize(), value);
  }

  /** Sets {@link #numAtoms}. */
  public CoupledDictionaryRegressor setNumAtoms(int value) {
    return with(numAtoms(), value);
  }

  /** Sets {@link #finalFit}. */
  public CoupledDictionaryRegressor setFinalFit(String value) {
    return with(finalFit(), value);
  }

  /** Sets {@link #maxBroadcastMB}. */
  public CoupledDictionaryRegressor setMaxBroadcastMB(int value) {
    return with(maxBroadcastMB(), value);
  }

  @Override
  CoupledDictionaryRegressionModel train(TrainingData data, Folding folding, Options options) {

    DictionarySettings settings =
        new DictionarySettings(
            getDictionary(),
            isSet(dictionarySize()) ? getDictionarySize() : null,
            isSet(numAtoms()) ? getNumAtoms() : null,
            getFinalFit().equals("auto") ? null : getFinalFit().equals("refit"));
    DataProfile<UnlabeledSample> profile =
        data.profile(layout -> DictionaryLearner.plan(layout, folding, settings));
    return new CoupledDictionaryRegressionModel(
        uid(),
        Training.run(
            new DictionaryLearner(
                profile, options, settings, RowSource.of(data, (long) getMaxBroadcastMB() << 20)),
            profile,
            options));
  }
}
