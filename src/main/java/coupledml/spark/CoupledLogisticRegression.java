package coupledml.spark;

import coupledml.logistic.LogisticLearner;
import coupledml.select.LogLoss;
import coupledml.select.Options;
import coupledml.select.Training;
import coupledml.solve.CachedBlocks;
import coupledml.solve.Design;
import coupledml.views.Folding;
import coupledml.views.Layout;
import coupledml.views.Survey;
import coupledml.views.UnlabeledSample;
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
  CoupledLogisticRegressionModel train(Views views, Folding folding, Options options) {
    // How many classes there are, and so whether the exact solver fits, shows only in the survey.
    if (!needsIterative(views.layout(), 2)) {
      Survey<UnlabeledSample> survey =
          views.survey(layout -> LogisticLearner.plan(layout, folding));
      if (!needsIterative(survey.layout(), LogLoss.of(survey).outputs())) {
        LogisticLearner learner =
            new LogisticLearner(
                survey,
                options,
                SolverChoice.iteration(this),
                design -> new CachedBlocks(views.examples(), design, views.aggregationDepth()));
        return new CoupledLogisticRegressionModel(uid(), Training.run(learner, survey, options));
      }
    }
    return new CoupledLogisticRegressionModel(
        uid(), SolverChoice.trainIteratively(this, true, views, folding, options));
  }

  private boolean needsIterative(Layout layout, int classes) {
    return SolverChoice.isIterative(
        this, Design.unknowns(layout, classes) > LogisticLearner.MAX_UNKNOWNS);
  }
}
