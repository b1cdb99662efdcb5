package coupledml.spark;

import coupledml.BadInputException;
import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Folding;
import coupledml.engine.data.TrainingData;
import coupledml.engine.data.UnlabeledSample;
import coupledml.engine.select.Method;
import coupledml.engine.select.Options;
import coupledml.engine.stack.Family;
import coupledml.engine.stack.FamilyExperts;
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
import java.util.Optional;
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
        "the auto learner sets its own coupling (--lambda) and ridges (--alpha-f, --alpha-g)",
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
          "the auto learner always blends (--select); narrow it with students", stage.selection());
    }
    if (!stage.getStandardization()) {
      stage.refuse(
          "the auto learner scales its own columns (--no-standardize)", stage.standardization());
    }
  }

  /** Input that is too wide goes to the other stage. */
  static FittedStage train(
      AutoParams stage,
      CoupledEstimator<?, ?> linear,
      TrainingData data,
      Folding folding,
      Options options) {
    AutoSettings settings =
        new AutoSettings(
            families(stage.getTeachers()), families(stage.getStudents()), folding.seed());
    Optional<DataProfile<UnlabeledSample>> profile =
        data.profileIf(
            layout -> layout.xSize() + layout.wSize() <= FamilyExperts.MAX_COLUMNS,
            layout -> AutoLearner.plan(layout, folding));
    if (profile.isPresent()) {
      return Training.run(
          new AutoLearner(data, profile.get(), settings, stage instanceof ClassifierParams),
          profile.get(),
          options);
    }
    if (!settings.teachers().contains(Family.LINEAR)
        || !settings.students().contains(Family.LINEAR)) {
      data.layout().requireAtMost(FamilyExperts.MAX_COLUMNS, "teachers or students without linear");
    }
    if (stage.isSet(stage.numFolds()) && folding.folds() > 0) {
      linear.setNumFolds(folding.folds());
    }
    FittedStage fitted =
        linear
            .train(
                data,
                new Folding(
                    folding.folds() > 0 ? folding.folds() : FOLDS,
                    folding.grouped(),
                    folding.seed()),
                options)
            .fitted();
    boolean floored =
        !(stage instanceof ClassifierParams)
            && !settings.isPlain()
            && data.examples().filter(row -> row.label() < 0).isEmpty();
    return (floored
            ? fitted.predicting(new FlooredPredictor(fitted.deployment().predictor(), 0))
            : fitted)
        .warned(
            "X and W have "
                + (data.layout().xSize() + data.layout().wSize())
                + " columns after encoding, so the auto learner fell back to the linear families."
                + " Its kernels and trees take up to "
                + FamilyExperts.MAX_COLUMNS
                + "; to use them, leave out the columns with many categories.");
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
