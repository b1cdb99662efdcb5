package coupledml.experiment;

import static java.util.Objects.requireNonNull;

import coupledml.engine.data.Example;
import coupledml.math.Blas;
import coupledml.math.Hashes;
import coupledml.model.predictor.Predictor;
import coupledml.report.Chart;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;

/**
 * The paper's first figure: Y = β·X + θ·W + ε with a strong and a weak θ, along the constraint ν.
 * The paper gives no sizes, so those here are our choice. X, W and ε are independent standard
 * normal, and the error is measured against μ(X) = β·X.
 */
final class LinearGaussianExperiment implements Experiment {
  private static final int SEEDS = 100;
  private static final int X_SIZE = 10;
  private static final int W_SIZE = 20;
  private static final int LABELED = 50;
  private static final int UNLABELED = 2000;
  private static final int TEST_ROWS = 2000;
  private static final double STRONG = 3;
  private static final double WEAK = 0.2;

  private final int autoSeeds;

  LinearGaussianExperiment() {
    this(SEEDS);
  }

  /** The auto learner takes far longer than all the rest, and runs on the first seeds. */
  LinearGaussianExperiment(int autoSeeds) {
    this.autoSeeds = autoSeeds;
  }

  private record BaseModelSet(Scoreboard methods, Curve curve) {
    Map<String, Object> describe(double theta) {
      return new TreeMap<>(
          Map.of(
              "theta", theta, "methods", methods.results(), "curve", curve.describe("nuPosition")));
    }

    Chart chart(String title) {
      return curve.againstBaselines(
          new Chart(
              title, "ν, from its least value (0) to where it is slack (1)", "Mean of (f − μ)²"),
          "Coupled",
          methods);
    }
  }

  @Override
  public Outcome run(Setting setting) {
    setting.progress().accept("A strong privileged signal");
    BaseModelSet strong = panel(setting, STRONG);
    setting.progress().accept("A weak privileged signal");
    BaseModelSet weak = panel(setting, WEAK);
    return new Outcome("mse", strong.methods())
        .with("strong", strong.describe(STRONG))
        .with("weak", weak.describe(WEAK))
        .figure("linear-gaussian-strong", strong.chart("Strong privileged signal"))
        .figure("linear-gaussian-weak", weak.chart("Weak privileged signal"));
  }

  private BaseModelSet panel(Setting setting, double strength) {
    BaseModelSet panel =
        new BaseModelSet(
            new Scoreboard(),
            new Curve(0.001, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1));
    for (int seed = 0; seed < SEEDS; seed++) {
      TrainTestSplit split = draw(strength, seed);
      LinearProtocol protocol =
          new LinearProtocol(
              split,
              SyntheticLinearExperiment.FOLDS,
              SyntheticLinearExperiment.SMALL_RIDGE,
              SyntheticLinearExperiment.SMALL_RIDGE);
      protocol.scoreAll(split, SyntheticLinearExperiment.LAMBDAS, panel.methods());
      if (seed < autoSeeds) {
        Predictor auto = split.auto(setting.spark(), false);
        panel.methods().add("auto", split.meanSquaredError(x -> auto.predict(x)[0]));
      }
      double least = leastSquaresError(split, X_SIZE + W_SIZE);
      double slack = leastSquaresError(split, X_SIZE);
      for (int i = 0; i < panel.curve().values().length; i++) {
        Predictor f =
            protocol.fit(
                protocol.constrainedTo(least + panel.curve().values()[i] * (slack - least)));
        panel.curve().at(i).add("coupled", split.meanSquaredError(x -> f.predict(x)[0]));
      }
    }
    return panel;
  }

  /** The labeled error of least squares on the leading columns of (X, W). */
  private static double leastSquaresError(TrainTestSplit split, int columns) {
    List<Example> labeled = split.training().subList(0, LABELED);
    double[][] design =
        labeled.stream()
            .map(
                row ->
                    DoubleStream.concat(
                            Arrays.stream(row.x().values()),
                            Arrays.stream(requireNonNull(row.w()).values()))
                        .limit(columns)
                        .toArray())
            .toArray(double[][]::new);
    OLSMultipleLinearRegression fit = new OLSMultipleLinearRegression();
    fit.newSampleData(labeled.stream().mapToDouble(Example::label).toArray(), design);
    return fit.calculateResidualSumOfSquares() / LABELED;
  }

  private static TrainTestSplit draw(double strength, long seed) {
    Random random = new Random(Hashes.of(seed, 0));
    double[] beta = LatentModel.unitVector(random, X_SIZE);
    double[] theta = LatentModel.unitVector(random, W_SIZE);
    List<Example> training = new ArrayList<>();
    for (int row = 0; row < LABELED + UNLABELED; row++) {
      double[] x = LatentModel.normal(random, X_SIZE);
      double[] w = LatentModel.normal(random, W_SIZE);
      double y = Blas.dot(x, beta) + strength * Blas.dot(w, theta) + random.nextGaussian();
      training.add(Example.of(x, w, row < LABELED ? y : Double.NaN));
    }
    return new TrainTestSplit(training, LatentModel.noiselessRows(random, beta, TEST_ROWS), seed);
  }
}
