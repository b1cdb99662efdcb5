package coupledml.spark;

import coupledml.engine.data.Folding;
import coupledml.engine.data.TrainingData;
import coupledml.engine.select.Options;
import java.util.List;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;

/**
 * The auto learner for a numeric label. It stacks linear models, Gaussian processes and trees into
 * a teacher g(X, W), weighting them by cross-validation on the labels. It then fits several
 * students f(X) to the teacher's predictions, and blends those that match it best on unlabeled
 * rows.
 */
public final class CoupledAutoRegressor
    extends CoupledEstimator<CoupledAutoRegressor, CoupledAutoRegressionModel>
    implements AutoParams,
        IntervalParams<CoupledAutoRegressor>,
        ExplanationParams<CoupledAutoRegressor> {
  private static final long serialVersionUID = 1L;

  /** Creates the estimator with default params. */
  public CoupledAutoRegressor() {
    this(Identifiable.randomUID("coupledAuto"));
  }

  /** Creates the estimator with a given uid. */
  public CoupledAutoRegressor(String uid) {
    super(uid);
    AutoStages.setDefaults(this);
  }

  /** The reader of saved estimators. */
  public static MLReader<CoupledAutoRegressor> read() {
    return new StageReader<>(
        CoupledAutoRegressor.class, (uid, folder) -> new CoupledAutoRegressor(uid));
  }

  /** Loads a saved estimator. */
  public static CoupledAutoRegressor load(String path) {
    return read().load(path);
  }

  /** Sets {@link #teachers}. */
  public CoupledAutoRegressor setTeachers(String... value) {
    return with(teachers(), value.clone());
  }

  /** Sets {@link #students}. */
  public CoupledAutoRegressor setStudents(String... value) {
    return with(students(), value.clone());
  }

  /** Sets {@link #maxPairs}. */
  public CoupledAutoRegressor setMaxPairs(int value) {
    return with(maxPairs(), value);
  }

  /** Sets {@link #increasingCols}. */
  public CoupledAutoRegressor setIncreasingCols(String... value) {
    return with(increasingCols(), value.clone());
  }

  /** Sets {@link #decreasingCols}. */
  public CoupledAutoRegressor setDecreasingCols(String... value) {
    return with(decreasingCols(), value.clone());
  }

  @Override
  List<Param<?>> refusedParams() {
    return AutoStages.refusedParams(this);
  }

  @Override
  void checkParams() {
    AutoStages.check(this);
  }

  @Override
  CoupledAutoRegressionModel train(TrainingData data, Folding folding, Options options) {
    return new CoupledAutoRegressionModel(uid(), AutoStages.train(this, data, folding, options));
  }
}
