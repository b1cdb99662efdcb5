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
import coupledml.learner.auto.AdditiveSettings;
import coupledml.learner.auto.AutoLearner;
import coupledml.learner.auto.AutoSettings;
import coupledml.model.format.FittedStage;
import coupledml.model.predictor.ClippedPredictor;
import coupledml.model.predictor.LinearPredictor;
import coupledml.model.predictor.LogisticPredictor;
import coupledml.model.predictor.Predictor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.ml.param.Param;

/** What the auto regressor and classifier share. */
final class AutoStages {
  static final List<String> FAMILIES = Arrays.stream(Family.values()).map(Family::key).toList();
  static final List<String> STUDENTS =
      Stream.concat(FAMILIES.stream(), Stream.of(AdditiveSettings.NAME)).toList();

  private static final int FOLDS = 5;

  private AutoStages() {}

  static void setDefaults(AutoParams stage) {
    stage.setDefault(stage.teachers(), FAMILIES.toArray(String[]::new));
    stage.setDefault(stage.students(), FAMILIES.toArray(String[]::new));
    stage.setDefault(stage.maxPairs(), AdditiveSettings.DEFAULT_MAX_PAIRS);
    stage.setDefault(stage.increasingCols(), new String[0]);
    stage.setDefault(stage.decreasingCols(), new String[0]);
    stage.setDefault(stage.numFolds(), FOLDS);
  }

  /** The params that {@link #check} refuses. */
  static List<Param<?>> refusedParams(AutoParams stage) {
    List<Param<?>> refused =
        new ArrayList<>(
            List.of(
                stage.lambdas(),
                stage.alphaF(),
                stage.alphaG(),
                stage.teacherView(),
                stage.softLabeledWeight(),
                stage.softUnlabeledWeight(),
                stage.selection(),
                stage.standardization()));
    if (!isAdditive(stage)) {
      refused.add(stage.maxPairs());
    }
    return refused;
  }

  static void check(CoupledEstimator<?, ?> stage) {
    AutoParams auto = (AutoParams) stage;
    checkStudents(auto);
    if (!isAdditive(auto) && auto.getMaxPairs() != AdditiveSettings.DEFAULT_MAX_PAIRS) {
      stage.refuse("only the additive student has pairs", auto.maxPairs());
    }
    stage.refuse(
        Finding.of(
            "the auto learner sets its own coupling (%s) and ridge penalties (%s, %s)",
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
          Finding.of(
              "the auto learner always blends (%s), and the param students chooses what it blends",
              Option.SELECT),
          stage.selection());
    }
    if (!stage.getStandardization()) {
      stage.refuse(
          Finding.of("the auto learner scales its own columns (%s)", Option.NO_STANDARDIZE),
          stage.standardization());
    }
  }

  private static void checkStudents(AutoParams stage) {
    Set<String> students = Set.copyOf(List.of(stage.getStudents()));
    if (students.contains(AdditiveSettings.NAME) && students.size() > 1) {
      throw new BadInputException(
          "An additive model cannot be blended with other students. Set students to additive alone,"
              + " or take additive out.");
    }
    boolean isDefault = students.equals(Set.copyOf(FAMILIES));
    if (isConstrained(stage) && !isDefault && !students.contains(AdditiveSettings.NAME)) {
      throw BadInputException.of(
          "%s needs the additive student, but students is %s. Drop one of the two.",
          stage.getIncreasingCols().length > 0 ? Option.INCREASING : Option.DECREASING,
          String.join(",", stage.getStudents()));
    }
  }

  private static boolean isConstrained(AutoParams stage) {
    return stage.getIncreasingCols().length + stage.getDecreasingCols().length > 0;
  }

  private static boolean isAdditive(AutoParams stage) {
    return isConstrained(stage) || List.of(stage.getStudents()).contains(AdditiveSettings.NAME);
  }

  static FittedStage train(AutoParams stage, TrainingData data, Folding folding, Options options) {
    AutoSettings settings =
        isAdditive(stage)
            ? AutoSettings.additive(
                families(stage.getTeachers()),
                new AdditiveSettings(
                    stage.getMaxPairs(),
                    List.of(stage.getIncreasingCols()),
                    List.of(stage.getDecreasingCols())),
                folding.seed())
            : new AutoSettings(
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

  /**
   * Returns the linear functions of a purely linear or logistic model, and throws for any other
   * model.
   */
  static List<LinearPredictor> functions(Predictor f) {
    if (f instanceof ClippedPredictor clipped) {
      return functions(clipped.inner());
    } else if (f instanceof LinearPredictor linear) {
      return List.of(linear);
    } else if (f instanceof LogisticPredictor logistic) {
      return logistic.logits();
    }
    throw new IllegalStateException(
        "This model has no plain coefficients. Set students to linear to get one that has.");
  }
}
