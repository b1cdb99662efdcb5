package coupledml.experiment;

import coupledml.engine.data.Example;
import coupledml.engine.select.Method;
import coupledml.math.Blas;
import coupledml.math.Hashes;
import coupledml.math.Softmax;
import coupledml.model.predictor.Predictor;
import coupledml.report.Chart;
import coupledml.spark.CoupledLogisticRegression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The classification diagnostic of the paper's Appendix B.5, solved to the fixed point where the
 * paper takes a few gradient steps. The paper gives the sizes, scales and noise; this reading of
 * them is ours:
 *
 * <pre>
 * W = 1.05·(0.95·XA + √(1 − 0.95²)·H),   logit = X·β + W·θ + 0.7·ε
 * </pre>
 *
 * <p>X, H and ε are standard normal; A's columns, β and θ are random with length 1. Unlabeled rows
 * have X shifted by a random vector of length 1.
 */
final class SyntheticLogisticExperiment implements Experiment {
  private static final int SEEDS = 5;
  private static final int X_SIZE = 5;
  private static final int W_SIZE = 40;
  private static final int LABELED = 50;
  private static final int UNLABELED = 3000;
  private static final int TEST_ROWS = 6000;
  private static final double CORRELATION = 0.95;
  private static final double ALPHA_F = 1e-4;
  private static final double ALPHA_G = 0.1;
  private static final double[] LAMBDAS = Curve.logSpace(-2, 3, 14);

  @Override
  public Outcome run(Setting setting) {
    Scoreboard board = new Scoreboard();
    Curve curve = new Curve(LAMBDAS);
    for (int seed = 0; seed < SEEDS; seed++) {
      setting.progress().accept("Seed " + seed);
      TrainTestSplit split = draw(seed);
      ToDoubleFunction<CoupledLogisticRegression> errorRate =
          stage -> {
            Predictor f = split.fit(setting.spark(), stage);
            return split.meanSquaredError(x -> f.predict(x)[1] >= 0.5 ? 1 : 0);
          };
      long majority = Math.round(split.meanLabel());
      board.add("constant", split.meanSquaredError(x -> majority));
      board.add(
          "labeledOnly", errorRate.applyAsDouble(fixed().setMethod(Method.LABELED_ONLY.key())));
      board.add("twoStage", errorRate.applyAsDouble(fixed().setMethod(Method.TWO_STAGE.key())));
      board.add(
          "defaultLabeledOnly",
          errorRate.applyAsDouble(
              new CoupledLogisticRegression().setMethod(Method.LABELED_ONLY.key())));
      board.add("default", errorRate.applyAsDouble(new CoupledLogisticRegression()));
      for (int i = 0; i < LAMBDAS.length; i++) {
        curve.at(i).add("coupled", errorRate.applyAsDouble(fixed().setLambdas(LAMBDAS[i])));
      }
    }
    // As in the paper, this is the best point of the sweep on test rows, not a validated choice.
    int best =
        IntStream.range(0, LAMBDAS.length)
            .boxed()
            .min(Comparator.comparingDouble(i -> curve.at(i).result("coupled").mean()))
            .orElseThrow();
    curve.at(best).result("coupled").perSeed().forEach(error -> board.add("coupled", error));
    Chart chart =
        curve
            .againstBaselines(
                new Chart(
                        "Cross-entropy coupling, mean of " + SEEDS + " seeds",
                        "λ",
                        "Test error rate")
                    .logX(),
                "Coupled",
                board)
            .level("coupledml's default", board.result("default").mean());
    return new Outcome("error", board)
        .with("bestLambda", LAMBDAS[best])
        .with("curve", curve.describe("lambda"))
        .figure("synthetic-logistic", chart);
  }

  private static CoupledLogisticRegression fixed() {
    return new CoupledLogisticRegression()
        .setAlphaF(ALPHA_F)
        .setAlphaG(ALPHA_G)
        .setStandardization(false)
        .setNumFolds(0)
        .setMaxIter(300);
  }

  private static TrainTestSplit draw(long seed) {
    Random random = new Random(Hashes.of(seed, 0));
    double[][] loadings =
        Stream.generate(() -> LatentModel.unitVector(random, X_SIZE))
            .limit(W_SIZE)
            .toArray(double[][]::new);
    double[] beta = LatentModel.unitVector(random, X_SIZE);
    double[] theta = LatentModel.unitVector(random, W_SIZE);
    double[] shift = LatentModel.unitVector(random, X_SIZE);
    List<Example> rows = new ArrayList<>();
    for (int row = 0; row < LABELED + UNLABELED + TEST_ROWS; row++) {
      boolean unlabeled = row >= LABELED && row < LABELED + UNLABELED;
      double[] x = LatentModel.normal(random, X_SIZE);
      Blas.addScaled(x, unlabeled ? 1 : 0, shift, 0, X_SIZE);
      double[] w =
          Arrays.stream(loadings)
              .mapToDouble(
                  loading ->
                      1.05
                          * (CORRELATION * Blas.dot(x, loading)
                              + Math.sqrt(1 - CORRELATION * CORRELATION) * random.nextGaussian()))
              .toArray();
      double logit = Blas.dot(x, beta) + Blas.dot(w, theta) + 0.7 * random.nextGaussian();
      double label = random.nextDouble() < Softmax.sigmoid(logit) ? 1 : 0;
      rows.add(Example.of(x, w, unlabeled ? Double.NaN : label));
    }
    return new TrainTestSplit(
        rows.subList(0, LABELED + UNLABELED), rows.subList(LABELED + UNLABELED, rows.size()), seed);
  }
}
