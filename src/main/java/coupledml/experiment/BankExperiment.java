package coupledml.experiment;

import static java.util.Objects.requireNonNull;

import coupledml.engine.select.Candidate;
import coupledml.engine.select.Method;
import coupledml.engine.select.Options;
import coupledml.model.predictor.Classifier;
import coupledml.model.predictor.Predictor;
import coupledml.report.Chart;
import coupledml.spark.CoupledLinearRegression;
import coupledml.spark.CoupledLogisticRegression;
import coupledml.spark.SvmPlusClassifier;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Bank Marketing, by the paper's Appendix B.2, beside this library's defaults on the same splits.
 */
final class BankExperiment implements Experiment {
  private static final int FIRST_SEED = 2034;
  private static final int SEEDS = 26;
  private static final int FOLDS = 4;
  private static final double ALPHA_F = 300;
  private static final double ALPHA_G = 0.01;
  private static final double[] LAMBDAS =
      DoubleStream.concat(
              Arrays.stream(Curve.logSpace(-4, 4, 25)), Arrays.stream(Curve.logSpace(-1, 2, 21)))
          .distinct()
          .sorted()
          .toArray();

  @Override
  public Outcome run(Setting setting) throws IOException {
    BankData data = new BankData(setting);
    Scoreboard board = new Scoreboard();
    Curve curve = new Curve(LAMBDAS);
    List<Double> chosenLambdas = new ArrayList<>();
    for (int seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
      setting.progress().accept("TrainTestSplit " + (seed - FIRST_SEED + 1) + " of " + SEEDS);
      TrainTestSplit split = data.split(seed);
      TrainTestSplit corrupted = BankData.corrupted(split);
      LinearProtocol protocol = new LinearProtocol(corrupted, FOLDS, ALPHA_F, ALPHA_G);
      double rate = split.meanLabel();
      board.add("constant", split.meanSquaredError(x -> rate));
      board.add("labeledOnly", brier(split, protocol.labeledOnly()));
      board.add("twoStage", brier(split, protocol.twoStage()));
      board.add("distillation", brier(split, protocol.fit(protocol.best(distillationGrid()))));
      SvmPlusClassifier svm =
          new SvmPlusClassifier()
              .setCorrectingKernel("linear")
              .setSelection("best")
              .setNumFolds(FOLDS)
              .setStandardization(false)
              .setSeed(seed);
      board.add("svmPlus", brier(split, corrupted.labeledOnly().fit(setting.spark(), svm)));
      Candidate best = protocol.bestLambda(LAMBDAS);
      chosenLambdas.add(requireNonNull(best.lambda()));
      board.add("coupled", brier(split, protocol.fit(best)));
      board.add("default", brier(split, split.fit(setting.spark(), new CoupledLinearRegression())));
      board.add(
          "defaultLogistic",
          brier(split, split.fit(setting.spark(), new CoupledLogisticRegression())));
      board.add("auto", brier(split, split.auto(setting.spark(), true)));
      for (int i = 0; i < LAMBDAS.length; i++) {
        curve.at(i).add("coupled", brier(split, protocol.fit(protocol.coupledAt(LAMBDAS[i]))));
      }
    }
    Chart chart =
        curve
            .againstBaselines(
                new Chart("Bank Marketing, mean of " + SEEDS + " splits", "λ", "Test Brier score")
                    .logX(),
                "Coupled at each λ",
                board)
            .level("Coupled, λ validated", board.result("coupled").mean())
            .level("coupledml's default", board.result("default").mean());
    return new Outcome("brier", board)
        .with("seeds", IntStream.range(FIRST_SEED, FIRST_SEED + SEEDS).boxed().toList())
        .with("chosenLambdas", chosenLambdas)
        .with("curve", curve.describe("lambda"))
        .with(
            "data",
            "Bank Marketing. Moro, Rita and Cortez, UCI Machine Learning Repository,"
                + " doi:10.24432/C5K306, CC BY 4.0")
        .figure("bank-lambda", chart);
  }

  private static List<Candidate> distillationGrid() {
    List<Candidate> grid = new ArrayList<>();
    for (double teacher : List.of(0.003, 0.01, 0.03)) {
      for (double student : List.of(90.0, 300.0, 900.0)) {
        grid.addAll(
            Options.Distillation.TUNED.expand(
                Candidate.of(Method.DISTILLATION, null, student, teacher)));
      }
    }
    return grid;
  }

  /** A regressor's one output and a classifier's last are both the probability of class 1. */
  private static double brier(TrainTestSplit split, Predictor f) {
    return split.meanSquaredError(
        x -> {
          double[] output = f.predict(x);
          return Classifier.clip(output[output.length - 1]);
        });
  }
}
