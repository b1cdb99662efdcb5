package coupledml.spark;

import coupledml.BadInputException;
import coupledml.Option;
import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Folding;
import coupledml.engine.data.TrainingData;
import coupledml.engine.select.Method;
import coupledml.engine.select.Options;
import coupledml.engine.training.Training;
import coupledml.learner.linear.LinearLearner;
import coupledml.learner.linear.MomentAggregator;
import java.util.Optional;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;

/**
 * Coupled Training with ridge regression for f(X) and g(X, W). It minimises
 *
 * <pre>
 * Σ_labeled (Y − f)² + Σ_unlabeled (g − f)² + λ Σ_labeled (Y − g)² + α_f ‖β‖² + α_g ‖γ‖²
 * </pre>
 *
 * <p>exactly, from one pass over the rows. By default it cross-validates λ and both penalties on
 * the labeled rows, and blends the candidates into one linear model.
 */
public final class CoupledLinearRegression
    extends CoupledEstimator<CoupledLinearRegression, CoupledLinearRegressionModel>
    implements LinearParams,
        IntervalParams<CoupledLinearRegression>,
        ExplanationParams<CoupledLinearRegression> {
  private static final long serialVersionUID = 1L;

  /** Creates the estimator with default params. */
  public CoupledLinearRegression() {
    this(Identifiable.randomUID("coupledLinear"));
  }

  /** Creates the estimator with a given uid. */
  public CoupledLinearRegression(String uid) {
    super(uid);
    SolverChoice.setDefaults(this);
  }

  /** The reader of saved estimators. */
  public static MLReader<CoupledLinearRegression> read() {
    return new StageReader<>(
        CoupledLinearRegression.class, (uid, folder) -> new CoupledLinearRegression(uid));
  }

  /** Loads a saved estimator. */
  public static CoupledLinearRegression load(String path) {
    return read().load(path);
  }

  /** Sets {@link #nu}. */
  public CoupledLinearRegression setNu(double value) {
    return with(nu(), value);
  }

  /** Sets {@link #solver}. */
  public CoupledLinearRegression setSolver(String value) {
    return with(solver(), value);
  }

  /** Sets {@link #maxIter}. */
  public CoupledLinearRegression setMaxIter(int value) {
    return with(maxIter(), value);
  }

  /** Sets {@link #tol}. */
  public CoupledLinearRegression setTol(double value) {
    return with(tol(), value);
  }

  @Override
  void checkParams() {
    if (!isDefined(nu())) {
      return;
    }
    if (getLambdas().length > 0) {
      throw BadInputException.of(
          "%s and %s both set the coupling. Give only one of them.",
          Option.NU.withParam(), Option.LAMBDA.withParam());
    }
    if (!isDefined(alphaG())) {
      throw BadInputException.of(
          "%s needs a fixed %s. Give one, such as 0.01.",
          Option.NU.withParam(), Option.ALPHA_G.withParam());
    }
    if (!getMethod().equals(Method.COUPLED.key())) {
      throw BadInputException.of(
          "%s applies only to the coupled method, not to %s. Drop one of the two.",
          Option.NU.withParam(), getMethod());
    }
  }

  @Override
  CoupledLinearRegressionModel train(TrainingData data, Folding folding, Options options) {
    Optional<DataProfile<MomentAggregator>> exact =
        data.profileIf(
            layout ->
                !SolverChoice.isIterative(
                    this, layout.xSize() + layout.wSize() > LinearLearner.MAX_COLUMNS),
            layout -> LinearLearner.plan(layout, folding));
    if (exact.isEmpty()) {
      refuse(
          "only the exact solver, for up to "
              + LinearLearner.MAX_COLUMNS
              + " columns, has the constrained form",
          nu());
      return new CoupledLinearRegressionModel(
          uid(), SolverChoice.trainIteratively(this, false, data, folding, options));
    }
    DataProfile<MomentAggregator> profile = exact.get();
    return new CoupledLinearRegressionModel(
        uid(),
        Training.run(
            new LinearLearner(profile, options, ParamFactory.optional(this, nu())),
            profile,
            options));
  }
}
