package coupledml.cli;

import coupledml.job.LearnerChoice;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of {@link coupledml.job.StageOptions}. */
final class StageFlags {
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
      names = "--labeled-rows",
      paramLabel = "HOW",
      order = 19,
      description =
          "random if every row had the same chance of a label, or selected if X and W decided it."
              + " Default: not known.")
  @Nullable String labeledRows;

  @Option(
      names = "--keep-teacher",
      order = 19,
      description = "Also write DIR/teacher, a model of X and W that is as private as the table.")
  boolean keepTeacher;

  @Option(
      names = "--folds",
      paramLabel = "K",
      order = 28,
      description =
          "Cross-validation folds; 0 skips tuning and the comparison. Default: 10, or 5 for auto"
              + " and additive.")
  @Nullable Integer folds;

  @Option(names = "--seed", paramLabel = "N", order = 29, description = "Default: 0.")
  long seed;

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      order = 30,
      description = "Any other param of the stage.")
  Map<String, String> params = new LinkedHashMap<>();
}
