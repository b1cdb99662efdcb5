package coupledml.job;

import coupledml.BadInputException;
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
    if (nu != null && !stage.hasParam("nu")) {
      throw new BadInputException(
          "--nu is for the linear learner. Drop it, or give --learner linear.");
    }
    applyShared(stage);
  }

  private void applyShared(CoupledEstimator<?, ?> stage) {
    put(
        stage,
        "--method",
        "method",
        method == null
            ? null
            : METHOD_KEYS.get(OptionChecks.requireOneOf("--method", method, METHODS)));
    put(
        stage,
        "--lambda",
        "lambdas",
        lambda.isEmpty() ? null : lambda.stream().mapToDouble(Double::doubleValue).toArray());
    put(stage, "--nu", "nu", nu);
    put(stage, "--alpha-f", "alphaF", alphaF);
    put(stage, "--alpha-g", "alphaG", alphaG);
    put(stage, "--select", "selection", select);
    put(stage, "--no-standardize", "standardization", noStandardize ? false : null);
    put(stage, "--labeled-rows", "labeledRows", labeledRows);
    put(stage, "--folds", "numFolds", folds);
    put(stage, "--seed", "seed", seed == 0 ? null : seed);
  }

  private static void put(Params stage, String flag, String param, @Nullable Object value) {
    try {
      if (value != null) {
        stage.set(stage.getParam(param), value);
      }
    } catch (BadInputException e) {
      throw new BadInputException(
          String.valueOf(e.getMessage()).replaceFirst("^" + param, flag), e);
    }
  }
}
