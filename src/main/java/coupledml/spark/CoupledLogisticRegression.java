package coupledml.spark;

import coupledml.logistic.LogisticLearner;
import coupledml.model.format.FittedStage;
import coupledml.select.Options;
import coupledml.select.Training;
import coupledml.solve.CachedBlocks;
import coupledml.solve.Iteration;
import coupledml.solve.UnlabeledSample;
import coupledml.views.Folding;
import coupledml.views.Survey;
import coupledml.views.Views;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;

/**
 * Coupled Training with logistic regression, or softmax regression for three or more classes. f and
 * g each take the other's probabilities as soft labels on the unlabeled rows, and Newton steps find
 * the fixed point. By default it cross-validates λ and the penalties, and blends in logit space.
 */
public final class CoupledLogisticRegression
    extends CoupledClassifier<CoupledLogisticRegression, CoupledLogisticRegressionModel>
    implements IterationParams {
  private static final long serialVersionUID = 1L;

  /** Creates the estimator with default params. */
  public CoupledLogisticRegression() {
    this(Identifiable.randomUID("coupledLogistic"));
  }

  /** Creates the estimator with a given uid. */
  public CoupledLogisticRegression(String uid) {
    super(uid);
    setDefault(maxIter(), 100);
    setDefault(tol(), 1e-6);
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

  @Override
  CoupledLogisticRegressionModel newModel(FittedStage fitted) {
    return new CoupledLogisticRegressionModel(uid(), fitted);
  }

  /** Sets {@link #maxIter}. */
  public CoupledLogisticRegression setMaxIter(int value) {
    return with(maxIter(), value);
  }

  /** Sets {@link #tol}. */
  public CoupledLogisticRegression setTol(double value) {
    return with(tol(), value);
  }

  @Override
  FittedStage train(Views views, Folding folding, Options options) {
    Survey<UnlabeledSample> survey = views.survey(layout -> LogisticLearner.plan(layout, folding));
    return Training.run(
        new LogisticLearner(
            survey,
            options,
            new Iteration(getMaxIter(), getTol()),
            design -> new CachedBlocks(views, design)),
        survey,
        options);
  }
}
