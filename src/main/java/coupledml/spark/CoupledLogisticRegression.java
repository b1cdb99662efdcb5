package coupledml.spark;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Folding;
import coupledml.engine.data.Layout;
import coupledml.engine.data.TrainingData;
import coupledml.engine.data.UnlabeledSample;
import coupledml.engine.select.Options;
import coupledml.engine.select.TrainingTask;
import coupledml.engine.training.Training;
import coupledml.learner.glm.CachedBlocks;
import coupledml.learner.glm.Design;
import coupledml.learner.logistic.LogisticLearner;
import coupledml.model.format.FittedStage;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;

/**
 * Coupled Training with logistic regression, or softmax regression for three or more classes. f and
 * g each take the other's probabilities as soft labels on the unlabeled rows, and Newton steps find
 * the fixed point. By default it cross-validates λ and the penalties, and blends in logit space.
 */
public final class CoupledLogisticRegression
    extends CoupledClassifier<CoupledLogisticRegression, CoupledLogisticRegressionModel>
    implements SolverParams {
  private static final long serialVersionUID = 1L;

  /** Creates the estimator with default params. */
  public CoupledLogisticRegression() {
    this(Identifiable.randomUID("coupledLogistic"));
  }

  /** Creates the estimator with a given uid. */
  public CoupledLogisticRegression(String uid) {
    super(uid);
    SolverChoice.setDefaults(this);
  }

  /** The reader of saved estimators. */
  public static MLReader<CoupledLogisticRegression> read() {
    return new StageReader<>(
        CoupledLogisticRegression.class, (uid, folder) -> new CoupledLogisticRegression(uid));
  }

  /** Loads a saved estimator. */
  public static CoupledLogisticRegression load(String path) {
    return read().load(path);
  }

  /** Sets {@link #maxIter}. */
  public CoupledLogisticRegression setMaxIter(int value) {
    return with(maxIter(), value);
  }

  /** Sets {@link #tol}. */
  public CoupledLogisticRegression setTol(double value) {
    return with(tol(), value);
  }

  /** Sets {@link #solver}. */
  public CoupledLogisticRegression setSolver(String value) {
    return with(solver(), value);
  }

  @Override
  CoupledLogisticRegressionModel train(TrainingData data, Folding folding, Options options) {
    // Whether the exact solver is feasible depends on the number of classes, which is known only
    // after profiling.
    FittedStage fitted =
        data.profileIf(
                layout -> !needsIterative(layout, 2),
                layout -> LogisticLearner.plan(layout, folding))
            .filter(
                profile ->
                    !needsIterative(profile.layout(), TrainingTask.of(profile, true).classes()))
            .map(profile -> trainExactly(data, profile, options))
            .orElseGet(() -> SolverChoice.trainIteratively(this, true, data, folding, options));
    return new CoupledLogisticRegressionModel(uid(), fitted);
  }

  private FittedStage trainExactly(
      TrainingData data, DataProfile<UnlabeledSample> profile, Options options) {
    LogisticLearner learner =
        new LogisticLearner(
            profile,
            options,
            SolverChoice.iteration(this),
            design -> new CachedBlocks(data.examples(), design, data.aggregationDepth()));
    return Training.run(learner, profile, options);
  }

  private boolean needsIterative(Layout layout, int classes) {
    return SolverChoice.isIterative(
        this, Design.unknowns(layout, classes) > LogisticLearner.MAX_UNKNOWNS);
  }
}
