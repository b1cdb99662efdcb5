package coupledml.spark;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Folding;
import coupledml.engine.data.TrainingData;
import coupledml.engine.data.UnlabeledSample;
import coupledml.engine.select.Options;
import coupledml.engine.training.Training;
import coupledml.learner.svm.SvmPlusLearner;
import java.util.List;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;

/**
 * Vapnik's SVM+ for two classes: a linear SVM whose slacks are a function of W, with Platt
 * calibration. It uses labeled rows only, at most 2,000 of them.
 */
public final class SvmPlusClassifier
    extends CoupledClassifier<SvmPlusClassifier, SvmPlusClassificationModel>
    implements SvmPlusParams {
  private static final long serialVersionUID = 1L;

  /** Creates the estimator with default params. */
  public SvmPlusClassifier() {
    this(Identifiable.randomUID("svmPlus"));
  }

  /** Creates the estimator with a given uid. */
  public SvmPlusClassifier(String uid) {
    super(uid);
    setDefault(correctingKernel(), "rbf");
    setDefault(correctingView(), "W");
  }

  /** The reader of saved estimators. */
  public static MLReader<SvmPlusClassifier> read() {
    return new StageReader<>(SvmPlusClassifier.class, (uid, folder) -> new SvmPlusClassifier(uid));
  }

  /** Loads a saved estimator. */
  public static SvmPlusClassifier load(String path) {
    return read().load(path);
  }

  /** Sets {@link #c}. */
  public SvmPlusClassifier setC(double value) {
    return with(c(), value);
  }

  /** Sets {@link #gamma}. */
  public SvmPlusClassifier setGamma(double value) {
    return with(gamma(), value);
  }

  /** Sets {@link #correctingKernel}. */
  public SvmPlusClassifier setCorrectingKernel(String value) {
    return with(correctingKernel(), value);
  }

  /** Sets {@link #correctingView}. */
  public SvmPlusClassifier setCorrectingView(String value) {
    return with(correctingView(), value);
  }

  @Override
  List<Param<?>> refusedParams() {
    return List.of(lambdas(), alphaF(), alphaG());
  }

  @Override
  void checkParams() {
    refuse("SVM+ is tuned with the params c and gamma instead", lambdas(), alphaF(), alphaG());
  }

  @Override
  SvmPlusClassificationModel train(TrainingData data, Folding folding, Options options) {
    DataProfile<UnlabeledSample> profile =
        data.profile(layout -> SvmPlusLearner.plan(layout, folding));
    SvmPlusLearner.Settings settings =
        new SvmPlusLearner.Settings(
            ParamFactory.optional(this, c()),
            ParamFactory.optional(this, gamma()),
            getCorrectingKernel().equals("rbf"),
            getCorrectingView().equals("XW"),
            getStandardization());
    return new SvmPlusClassificationModel(
        uid(), Training.run(new SvmPlusLearner(profile, settings), profile, options));
  }
}
