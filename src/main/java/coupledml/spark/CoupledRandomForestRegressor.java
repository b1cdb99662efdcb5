package coupledml.spark;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Folding;
import coupledml.engine.data.TrainingData;
import coupledml.engine.data.UnlabeledSample;
import coupledml.engine.select.Options;
import coupledml.engine.training.Training;
import coupledml.learner.forest.ForestLearner;
import coupledml.learner.forest.ForestSettings;
import coupledml.math.Iteration;
import java.util.List;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;

/**
 * Coupled Training with weighted random forests for f(X) and g(X, W). The two are refitted in turn
 * until their disagreement on the unlabeled rows settles. By default a few values of λ compete with
 * labeled-only and Two-Stage training, and the winners are blended into one forest.
 */
public final class CoupledRandomForestRegressor
    extends CoupledEstimator<CoupledRandomForestRegressor, CoupledRandomForestRegressionModel>
    implements ForestParams,
        IntervalParams<CoupledRandomForestRegressor>,
        ExplanationParams<CoupledRandomForestRegressor> {
  private static final long serialVersionUID = 1L;

  /** Creates the estimator with default params. */
  public CoupledRandomForestRegressor() {
    this(Identifiable.randomUID("coupledForest"));
  }

  /** Creates the estimator with a given uid. */
  public CoupledRandomForestRegressor(String uid) {
    super(uid);
    setDefault(numTrees(), 100);
    setDefault(maxDepth(), 12);
    setDefault(minInstancesPerNode(), 4);
    setDefault(featureSubsetStrategy(), "onethird");
    setDefault(maxIter(), 15);
    setDefault(tol(), 0.01);
    setDefault(numSelectionTrees(), 0);
    setDefault(maxSelectionIter(), 5);
    setDefault(maxBroadcastMB(), 256);
  }

  /** The reader of saved estimators. */
  public static MLReader<CoupledRandomForestRegressor> read() {
    return new StageReader<>(
        CoupledRandomForestRegressor.class, (uid, folder) -> new CoupledRandomForestRegressor(uid));
  }

  /** Loads a saved estimator. */
  public static CoupledRandomForestRegressor load(String path) {
    return read().load(path);
  }

  /** Sets {@link #numTrees}. */
  public CoupledRandomForestRegressor setNumTrees(int value) {
    return with(numTrees(), value);
  }

  /** Sets {@link #maxDepth}. */
  public CoupledRandomForestRegressor setMaxDepth(int value) {
    return with(maxDepth(), value);
  }

  /** Sets {@link #minInstancesPerNode}. */
  public CoupledRandomForestRegressor setMinInstancesPerNode(int value) {
    return with(minInstancesPerNode(), value);
  }

  /** Sets {@link #featureSubsetStrategy}. */
  public CoupledRandomForestRegressor setFeatureSubsetStrategy(String value) {
    return with(featureSubsetStrategy(), value);
  }

  /** Sets {@link #maxIter}. */
  public CoupledRandomForestRegressor setMaxIter(int value) {
    return with(maxIter(), value);
  }

  /** Sets {@link #tol}. */
  public CoupledRandomForestRegressor setTol(double value) {
    return with(tol(), value);
  }

  /** Sets {@link #numSelectionTrees}. */
  public CoupledRandomForestRegressor setNumSelectionTrees(int value) {
    return with(numSelectionTrees(), value);
  }

  /** Sets {@link #maxSelectionIter}. */
  public CoupledRandomForestRegressor setMaxSelectionIter(int value) {
    return with(maxSelectionIter(), value);
  }

  /** Sets {@link #maxBroadcastMB}. */
  public CoupledRandomForestRegressor setMaxBroadcastMB(int value) {
    return with(maxBroadcastMB(), value);
  }

  @Override
  List<Param<?>> refusedParams() {
    return List.of(alphaF(), alphaG());
  }

  @Override
  void checkParams() {
    refuse("a forest has no ridge penalty", alphaF(), alphaG());
  }

  @Override
  CoupledRandomForestRegressionModel train(TrainingData data, Folding folding, Options options) {
    DataProfile<UnlabeledSample> profile =
        data.profile(layout -> ForestLearner.plan(layout, folding));
    ForestSettings settings =
        ForestSettings.ofDepth(getMaxDepth())
            .withTrees(getNumTrees())
            .withLeafRows(getMinInstancesPerNode())
            .withSubset(getFeatureSubsetStrategy())
            .withSeed(getSeed());
    ForestLearner.Budget budget =
        new ForestLearner.Budget(
            getNumSelectionTrees(), getMaxSelectionIter(), (long) getMaxBroadcastMB() << 20);
    return new CoupledRandomForestRegressionModel(
        uid(),
        Training.run(
            new ForestLearner(
                data, profile, options, settings, new Iteration(getMaxIter(), getTol()), budget),
            profile,
            options));
  }
}
