package coupledml.cli;

import coupledml.BadInputException;
import coupledml.spark.CoupledEstimator;
import coupledml.spark.CoupledLinearRegression;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.param.Params;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code train} that become params of the stage. */
final class StageFlags {
  private static final List<String> METHODS =
      List.of("coupled", "labeled-only", "two-stage", "distillation");
  private static final List<String> METHOD_KEYS =
      List.of("coupled", "labeledOnly", "twoStage", "distillation");

  @Option(
      names = "--learner",
      paramLabel = "NAME",
      order = 20,
      completionCandidates = LearnerChoice.Names.class,
      description =
          "One of ${COMPLETION-CANDIDATES}. We recommend auto. Default: logistic for classes, else"
              + " linear.")
  @Nullable String learner;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      order = 21,
      description = "coupled (default), labeled-only, two-stage or distillation.")
  @Nullable String method;

  @Option(
      names = "--lambda",
      split = ",",
      paramLabel = "X",
      order = 22,
      description = "The coupling strengths that compete. Default: tuned.")
  List<Double> lambdas = new ArrayList<>();

  @Option(
      names = "--nu",
      paramLabel = "X",
      order = 23,
      description = "A bound on the teacher's labeled MSE, in place of --lambda. Needs --alpha-g.")
  @Nullable Double nu;

  @Option(
      names = "--alpha-f",
      paramLabel = "X",
      order = 24,
      description = "The ridge penalty of the model, on sums. Default: tuned.")
  @Nullable Double alphaF;

  @Option(
      names = "--alpha-g",
      paramLabel = "X",
      order = 25,
      description = "The ridge penalty of the teacher, on sums. Default: tuned.")
  @Nullable Double alphaG;

  @Option(
      names = "--select",
      paramLabel = "HOW",
      order = 26,
      description = "blend the candidates (default), or keep the best.")
  @Nullable String select;

  @Option(names = "--no-standardize", order = 27, description = "Penalise the raw coefficients.")
  boolean noStandardize;

  @Option(
      names = "--folds",
      paramLabel = "K",
      order = 28,
      description =
          "Cross-validation folds; 0 skips tuning and the comparison. Default: 10, or 5 for auto.")
  @Nullable Integer folds;

  @Option(names = "--seed", paramLabel = "N", order = 29, description = "Default: 0.")
  long seed;

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      order = 30,
      description = "Any other param of the stage.")
  Map<String, String> params = new LinkedHashMap<>();

  void check() {
    if (learner != null) {
      LearnerChoice.named(learner);
    }
    // Every stage has the shared params, so this one can check their values.
    applyShared(new CoupledLinearRegression());
  }

  void applyTo(CoupledEstimator<?, ?> stage) {
    params.forEach((name, value) -> ParamText.set(stage, name, value));
    if (nu != null && !stage.hasParam("nu")) {
      throw new BadInputException(
          "--nu is for the linear learner. Drop it, or give --learner linear.");
    }
    applyShared(stage);
  }

  private void applyShared(CoupledEstimator<?, ?> stage) {
    set(
        stage,
        "--method",
        "method",
        method == null ? null : METHOD_KEYS.get(Choices.require("--method", method, METHODS)));
    set(
        stage,
        "--lambda",
        "lambdas",
        lambdas.isEmpty() ? null : lambdas.stream().mapToDouble(Double::doubleValue).toArray());
    set(stage, "--nu", "nu", nu);
    set(stage, "--alpha-f", "alphaF", alphaF);
    set(stage, "--alpha-g", "alphaG", alphaG);
    set(stage, "--select", "selection", select);
    set(stage, "--no-standardize", "standardization", noStandardize ? false : null);
    set(stage, "--folds", "numFolds", folds);
    set(stage, "--seed", "seed", seed == 0 ? null : seed);
  }

  private static void set(Params stage, String flag, String param, @Nullable Object value) {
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
