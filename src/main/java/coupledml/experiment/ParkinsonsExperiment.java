package coupledml.experiment;

import coupledml.engine.select.Method;
import coupledml.model.predictor.Predictor;
import coupledml.report.Chart;
import coupledml.spark.CoupledRandomForestRegressor;
import java.io.IOException;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.spark.sql.SparkSession;

/** Parkinson's Telemonitoring with coupled forests, by the paper's Appendix B.1. */
final class ParkinsonsExperiment implements Experiment {
  private static final List<Integer> SEEDS = List.of(202, 42, 123, 999, 777, 2023, 2024, 888);
  private static final int FOLDS = 5;
  private static final int ROUNDS = 15;
  private static final double HIGHEST_SCORE = 100;

  /** The sizes that the short and the full protocol differ in. */
  record Protocol(int trees, double[] lambdas) {
    static Protocol of(boolean full) {
      return full
          ? new Protocol(1400, Curve.logSpace(-4, 6, 41))
          : new Protocol(30, Curve.logSpace(-4, 6, 6));
    }

    CoupledRandomForestRegressor stage(long seed) {
      return new CoupledRandomForestRegressor()
          .setNumTrees(trees)
          .setNumSelectionTrees(trees)
          .setMaxDepth(12)
          .setMinInstancesPerNode(4)
          .setMaxIter(ROUNDS)
          .setMaxSelectionIter(ROUNDS)
          .setSelection("best")
          .setGroupCol("group")
          // The labels are those of a few subjects, and the protocol fits its model regardless.
          .setLabeledRows("selected")
          .setNumFolds(0)
          .setSeed(seed);
    }
  }

  @Override
  public Outcome run(Setting setting) throws IOException {
    return run(setting, Protocol.of(setting.full()), new CoupledRandomForestRegressor(), SEEDS);
  }

  Outcome run(
      Setting setting,
      Protocol protocol,
      CoupledRandomForestRegressor byDefault,
      List<Integer> seeds)
      throws IOException {
    ParkinsonsData data = new ParkinsonsData(setting);
    Scoreboard board = new Scoreboard();
    Curve curve = new Curve(protocol.lambdas());
    for (int seed : seeds) {
      setting.progress().accept("Seed " + seed);
      TrainTestSplit split = data.split(seed);
      ToDoubleFunction<CoupledRandomForestRegressor> error =
          stage -> testError(setting.spark(), split, stage);
      double mean = split.meanLabel();
      board.add("constant", split.meanSquaredError(x -> mean));
      board.add(
          "labeledOnly",
          error.applyAsDouble(protocol.stage(seed).setMethod(Method.LABELED_ONLY.key())));
      board.add(
          "twoStage", error.applyAsDouble(protocol.stage(seed).setMethod(Method.TWO_STAGE.key())));
      board.add(
          "coupled",
          error.applyAsDouble(
              protocol.stage(seed).setLambdas(protocol.lambdas()).setNumFolds(FOLDS)));
      board.add("default", error.applyAsDouble(byDefault.setGroupCol("group")));
      for (int i = 0; i < protocol.lambdas().length; i++) {
        curve
            .at(i)
            .add(
                "coupled",
                error.applyAsDouble(protocol.stage(seed).setLambdas(protocol.lambdas()[i])));
      }
    }
    Chart chart =
        curve
            .againstBaselines(
                new Chart(
                        "Parkinson's, mean of " + seeds.size() + " subject splits",
                        "λ",
                        "Test mean squared error")
                    .logX(),
                "Coupled at each λ",
                board)
            .level("Constant", board.result("constant").mean());
    return new Outcome("mse", board)
        .with("seeds", seeds)
        .with("trees", protocol.trees())
        .with("curve", curve.describe("lambda"))
        .with(
            "data",
            "Parkinsons Telemonitoring. Tsanas and Little, UCI Machine Learning Repository,"
                + " doi:10.24432/C5ZS3N, CC BY 4.0")
        .figure("parkinsons-lambda", chart);
  }

  static double testError(
      SparkSession spark, TrainTestSplit split, CoupledRandomForestRegressor stage) {
    Predictor f = split.fit(spark, stage);
    return split.meanSquaredError(x -> Math.max(0, Math.min(HIGHEST_SCORE, f.predict(x)[0])));
  }
}
