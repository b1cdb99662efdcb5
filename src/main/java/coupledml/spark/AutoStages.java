package coupledml.spark;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.Option;
import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Folding;
import coupledml.engine.data.TrainingData;
import coupledml.engine.data.UnlabeledSample;
import coupledml.engine.select.Method;
import coupledml.engine.select.Options;
import coupledml.engine.stack.Family;
import coupledml.engine.training.Training;
import coupledml.learner.auto.AutoLearner;
import coupledml.learner.auto.AutoSettings;
import coupledml.model.format.FittedStage;
import coupledml.model.predictor.FlooredPredictor;
import coupledml.model.predictor.LinearPredictor;
import coupledml.model.predictor.LogisticPredictor;
import coupledml.model.predictor.Predictor;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** What the auto regressor and classifier share. */
final class AutoStages {
  static final List<String> FAMILIES = Arrays.stream(Family.values()).map(Family::key).toList();

  private static final int FOLDS = 5;

  private AutoStages() {}

  static void setDefaults(AutoParams stage) {
    stage.setDefault(stage.teachers(), FAMILIES.toArray(String[]::new));
    stage.setDefault(stage.students(), FAMILIES.toArray(String[]::new));
    stage.setDefault(stage.numFolds(), FOLDS);
  }

  static void check(CoupledEstimator<?, ?> stage) {
    stage.refuse(
        Finding.of(
            "the auto learner sets its own coupling (%s) and ridges (%s, %s)",
            Option.LAMBDA, Option.ALPHA_F, Option.ALPHA_G),
        stage.lambdas(),
        stage.alphaF(),
        stage.alphaG());
    stage.refuse(
        "the auto learner has no method distillation",
        stage.teacherView(),
        stage.softLabeledWeight(),
        stage.softUnlabeledWeight());
    if (stage.getMethod().equals(Method.DISTILLATION.key())) {
      throw new BadInputException(
          "The auto learner has no method distillation. Choose another method or learner.");
    }
    if (!stage.getSelection().equals("blend")) {
      stage.refuse(
          Finding.of("the auto learner always blends (%s); narrow it with students", Option.SELECT),
          stage.selection());
    }
    if (!stage.getStandardization()) {
      stage.refuse(
          Finding.of("the auto learner scales its own columns (%s)", Option.NO_STANDARDIZE),
          stage.standardization());
    }
  }

  static FittedStage train(AutoParams stage, TrainingData data, Folding folding, Options options) {
    AutoSettings settings =
        new AutoSettings(
            families(stage.getTeachers()), families(stage.getStudents()), folding.seed());
    DataProfile<UnlabeledSample> profile = data.profile(layout -> AutoLearner.plan(folding));
    return Training.run(
        new AutoLearner(data, profile, settings, stage instanceof ClassifierParams),
        profile,
        options);
  }

  private static Set<Family> families(String[] keys) {
    return EnumSet.copyOf(Arrays.stream(keys).map(Family::of).toList());
  }

  /** The linear functions of a model that holds nothing else. */
  static List<LinearPredictor> functions(Predictor f) {
    if (f instanceof FlooredPredictor floored) {
      return functions(floored.inner());
    } else if (f instanceof LinearPredictor linear) {
      return List.of(linear);
    } else if (f instanceof LogisticPredictor logistic) {
      return logistic.logits();
    }
    throw new IllegalStateException(
        "This model has no plain coefficients. Set students to linear to get one that has.");
  }
}
