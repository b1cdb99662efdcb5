package coupledml.spark;

import coupledml.engine.data.Folding;
import coupledml.engine.data.TrainingData;
import coupledml.engine.select.Options;
import java.util.List;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;

/**
 * The auto learner for two or more classes. It stacks linear models, Gaussian processes and trees
 * into a teacher g(X, W), weighting them by cross-validation on the labels. It then fits several
 * students f(X) to the teacher's predictions, and blends those that match it best on unlabeled
 * rows.
 */
public final class CoupledAutoClassifier
    extends CoupledClassifier<CoupledAutoClassifier, CoupledAutoClassificationModel>
    implements AutoParams {
  private static final long serialVersionUID = 1L;

  /** Creates the estimator with default params. */
  public CoupledAutoClassifier() {
    this(Identifiable.randomUID("coupledAutoClassifier"));
  }

  /** Creates the estimator with a given uid. */
  public CoupledAutoClassifier(String uid) {
    super(uid);
    AutoStages.setDefaults(this);
  }

  /** The reader of saved estimators. */
  public static MLReader<CoupledAutoClassifier> read() {
    return new StageReader<>(
        CoupledAutoClassifier.class, (uid, folder) -> new CoupledAutoClassifier(uid));
  }

  /** Loads a saved estimator. */
  public static CoupledAutoClassifier load(String path) {
    return read().load(path);
  }

  /** Sets {@link #teachers}. */
  public CoupledAutoClassifier setTeachers(String... value) {
    return with(teachers(), value.clone());
  }

  /** Sets {@link #students}. */
  public CoupledAutoClassifier setStudents(String... value) {
    return with(students(), value.clone());
  }

  /** Sets {@link #maxPairs}. */
  public CoupledAutoClassifier setMaxPairs(int value) {
    return with(maxPairs(), value);
  }

  /** Sets {@link #increasingCols}. */
  public CoupledAutoClassifier setIncreasingCols(String... value) {
    return with(increasingCols(), value.clone());
  }

  /** Sets {@link #decreasingCols}. */
  public CoupledAutoClassifier setDecreasingCols(String... value) {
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
  CoupledAutoClassificationModel train(TrainingData data, Folding folding, Options options) {
    return new CoupledAutoClassificationModel(
        uid(), AutoStages.train(this, data, folding, options));
  }
}
