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
          "One of ${COMPLETION-CANDIDATES}. We recommend auto. Default: logistic for classes, and"
              + " linear for a numeric label.")
  @Nullable String learner;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      order = 21,
      description =
          "The training method: coupled (default), labeled-only, two-stage or distillation.")
  @Nullable String method;

  @Option(
      names = "--lambda",
      split = ",",
      paramLabel = "X",
      order = 22,
      description =
          "The coupling strengths to try. A larger one makes the model follow the teacher more"
              + " closely. Default: tuned.")
  List<Double> lambdas = new ArrayList<>();

  @Option(
      names = "--nu",
      paramLabel = "X",
      order = 23,
      description =
          "An upper bound on the teacher's mean squared error on the labeled rows, in place of"
              + " --lambda. Needs --alpha-g.")
  @Nullable Double nu;

  @Option(
      names = "--alpha-f",
      paramLabel = "X",
      order = 24,
      description =
          "The model's ridge penalty, which is added to the sum of the errors and not to their"
              + " mean. Default: tuned.")
  @Nullable Double alphaF;

  @Option(
      names = "--alpha-g",
      paramLabel = "X",
      order = 25,
      description = "The teacher's ridge penalty, on the same scale as --alpha-f. Default: tuned.")
  @Nullable Double alphaG;

  @Option(
      names = "--select",
      paramLabel = "HOW",
      order = 26,
      description =
          "blend averages the candidate models with cross-validated weights (default); best keeps"
              + " the best one.")
  @Nullable String select;

  @Option(
      names = "--no-standardize",
      order = 27,
      description = "Do not standardize the columns before the penalties are applied.")
  boolean noStandardize;

  @Option(
      names = "--labeled-rows",
      paramLabel = "HOW",
      order = 19,
      description =
          "How rows got their labels: random if every row had the same chance, or selected if the"
              + " chance depended on the row's columns. Default: not known.")
  @Nullable String labeledRows;

  @Option(
      names = "--keep-teacher",
      order = 19,
      description =
          "Also save the teacher, which reads the privileged columns too, in DIR/teacher. It may"
              + " contain training rows, so keep it as private as the table.")
  boolean keepTeacher;

  @Option(
      names = "--folds",
      paramLabel = "K",
      order = 28,
      description =
          "The number of cross-validation folds; 0 skips tuning and the comparison with the"
              + " baselines. Default: 5 for auto and additive, and otherwise 10.")
  @Nullable Integer folds;

  @Option(
      names = "--seed",
      paramLabel = "N",
      order = 29,
      description = "The seed of every random choice. Default: 0.")
  long seed;

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      order = 30,
      description =
          "Set any other param of the learner's Pipeline stage. The option can be repeated.")
  Map<String, String> params = new LinkedHashMap<>();
}
