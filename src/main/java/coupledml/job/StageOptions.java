package coupledml.job;

import coupledml.BadInputException;
import coupledml.Option;
import coupledml.spark.AutoParams;
import coupledml.spark.CoupledEstimator;
import coupledml.spark.CoupledLinearRegression;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.param.Params;
import org.jspecify.annotations.Nullable;

/** The options of {@code train} that choose the stage and become its params. */
public record StageOptions(
    @Nullable String learner,
    @Nullable String method,
    List<Double> lambda,
    @Nullable Double nu,
    @Nullable Double alphaF,
    @Nullable Double alphaG,
    @Nullable String select,
    boolean noStandardize,
    @Nullable String labeledRows,
    boolean keepTeacher,
    @Nullable Integer folds,
    long seed,
    Map<String, String> set) {
  private static final List<String> METHODS =
      List.of("coupled", "labeled-only", "two-stage", "distillation");
  private static final List<String> METHOD_KEYS =
      List.of("coupled", "labeledOnly", "twoStage", "distillation");

  void check() {
    if (learner != null) {
      LearnerChoice.named(learner);
    }
    // Every stage has the shared params, so this one can check their values.
    applyShared(new CoupledLinearRegression());
  }

  void applyTo(CoupledEstimator<?, ?> stage) {
    set.forEach((name, value) -> ParamText.set(stage, name, value));
    if ("additive".equals(learner)
        && stage instanceof AutoParams auto
        && !List.of(auto.getStudents()).equals(List.of("additive"))) {
      throw BadInputException.of(
          "%s trains only the additive student, but %s names other students. Drop one of the two.",
          Option.LEARNER.with("additive"), Option.SET);
    }
    if (nu != null && !stage.hasParam("nu")) {
      throw BadInputException.of(
          "%s is for the linear learner. Drop it, or give %s.",
          Option.NU, Option.LEARNER.with("linear"));
    }
    applyShared(stage);
  }

  private void applyShared(CoupledEstimator<?, ?> stage) {
    put(
        stage,
        Option.METHOD,
        method == null
            ? null
            : METHOD_KEYS.get(OptionChecks.requireOneOf(Option.METHOD, method, METHODS)));
    put(
        stage,
        Option.LAMBDA,
        lambda.isEmpty() ? null : lambda.stream().mapToDouble(Double::doubleValue).toArray());
    put(stage, Option.NU, nu);
    put(stage, Option.ALPHA_F, alphaF);
    put(stage, Option.ALPHA_G, alphaG);
    put(stage, Option.SELECT, select);
    put(stage, Option.NO_STANDARDIZE, noStandardize ? false : null);
    put(stage, Option.LABELED_ROWS, labeledRows);
    put(stage, Option.KEEP_TEACHER, keepTeacher ? true : null);
    put(stage, Option.FOLDS, folds);
    put(stage, Option.SEED, seed == 0 ? null : seed);
  }

  private static void put(Params stage, Option option, @Nullable Object value) {
    try {
      if (value != null) {
        stage.set(stage.getParam(option.param()), value);
      }
    } catch (BadInputException e) {
      // The error names the param, but the user gave an option, so name that instead.
      throw BadInputException.of(e.finding().withSubject(option)).causedBy(e);
    }
  }
}
