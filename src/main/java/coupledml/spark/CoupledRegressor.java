package coupledml.spark;

import coupledml.BadInputException;
import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Folding;
import coupledml.engine.data.ProfilePlan;
import coupledml.engine.data.TrainingData;
import coupledml.engine.data.UnlabeledSample;
import coupledml.engine.select.Options;
import coupledml.engine.training.Training;
import coupledml.learner.mllib.FrameSide;
import coupledml.learner.mllib.RegressorPairLearner;
import coupledml.math.Iteration;
import coupledml.model.format.FittedStage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWriter;

/**
 * Coupled Training over any two Spark regressors that take a weight column, such as
 * gradient-boosted trees, generalized linear models or your own. Their column params are set here;
 * all their other params are kept.
 */
public final class CoupledRegressor
    extends CoupledEstimator<CoupledRegressor, CoupledRegressionModel>
    implements IterationParams, IntervalParams<CoupledRegressor> {
  private static final long serialVersionUID = 1L;

  /** Creates the estimator with default params. */
  public CoupledRegressor() {
    this(Identifiable.randomUID("coupledRegressor"));
  }

  /** Creates the estimator with a given uid. */
  public CoupledRegressor(String uid) {
    super(uid);
    setDefault(maxIter(), 15);
    setDefault(tol(), 0.01);
    setDefault(numFolds(), 3);
  }

  /** The reader of saved estimators. */
  public static MLReader<CoupledRegressor> read() {
    return new StageReader<>(
        CoupledRegressor.class,
        (uid, folder) -> {
          CoupledRegressor stage = new CoupledRegressor(uid);
          try {
            for (Param<Estimator<?>> param : List.of(stage.regressorF(), stage.regressorG())) {
              if (folder.names().contains(param.name())) {
                stage.set(param, NestedStages.load(folder.child(param.name()), Estimator.class));
              }
            }
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          return stage;
        });
  }

  /** Loads a saved estimator. */
  public static CoupledRegressor load(String path) {
    return read().load(path);
  }

  /** The regressor that fits f(X). */
  public Param<Estimator<?>> regressorF() {
    return ParamFactory.any(
        this, "regressorF", "the regressor that fits the model f to the features");
  }

  /** The regressor that fits g(X, W); unset to use that of f. */
  public Param<Estimator<?>> regressorG() {
    return ParamFactory.any(
        this,
        "regressorG",
        "the regressor that fits the teacher g to the features and the privileged columns; unset to"
            + " use regressorF");
  }

  /** The value of {@link #regressorF}. */
  public Estimator<?> getRegressorF() {
    return getOrDefault(regressorF());
  }

  /** The regressor that will fit g. */
  public Estimator<?> getRegressorG() {
    return getOrDefault(isSet(regressorG()) ? regressorG() : regressorF());
  }

  /** Sets {@link #regressorF}. */
  public CoupledRegressor setRegressorF(Estimator<?> value) {
    return with(regressorF(), value);
  }

  /** Sets {@link #regressorG}. */
  public CoupledRegressor setRegressorG(Estimator<?> value) {
    return with(regressorG(), value);
  }

  /** Sets {@link #maxIter}. */
  public CoupledRegressor setMaxIter(int value) {
    return with(maxIter(), value);
  }

  /** Sets {@link #tol}. */
  public CoupledRegressor setTol(double value) {
    return with(tol(), value);
  }

  @Override
  void checkParams() {
    refuse("each regressor has its own penalty params", alphaF(), alphaG());
    if (!isSet(regressorF())) {
      throw new BadInputException(
          "regressorF is not set. Give the Spark regressor that is to fit the model.");
    }
    FrameSide.check(getRegressorF(), "regressorF");
    FrameSide.check(getRegressorG(), "regressorG");
  }

  @Override
  CoupledRegressionModel train(TrainingData data, Folding folding, Options options) {
    DataProfile<UnlabeledSample> profile =
        data.profile(layout -> UnlabeledSample.plan(folding, ProfilePlan.sampleLimit(layout)));
    List<Model<?>> models = new ArrayList<>();
    RegressorPairLearner learner =
        new RegressorPairLearner(
            data,
            profile,
            options,
            getRegressorF(),
            getRegressorG(),
            new Iteration(getMaxIter(), getTol()),
            models::add);
    FittedStage fitted = Training.run(learner, profile, options);
    return new CoupledRegressionModel(uid(), fitted, List.copyOf(models));
  }

  /** The regressors are copied too, so that a grid search can set their params. */
  @Override
  public CoupledRegressor copy(ParamMap extra) {
    CoupledRegressor copy = super.copy(extra);
    copy.regressors().forEach(param -> copy.set(param, copy.getOrDefault(param).copy(extra)));
    return copy;
  }

  @Override
  public MLWriter write() {
    regressors().forEach(param -> NestedStages.requireWritable(getOrDefault(param)));
    return new StageWriter(
        this,
        folder -> {
          for (Param<Estimator<?>> param : regressors()) {
            NestedStages.save(getOrDefault(param), folder.child(param.name()));
          }
        });
  }

  private List<Param<Estimator<?>>> regressors() {
    return Stream.of(regressorF(), regressorG()).filter(this::isSet).toList();
  }
}
