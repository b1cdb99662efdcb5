package coupledml.experiment;

import coupledml.model.encoding.Numbers;
import coupledml.model.predictor.Predictor;
import coupledml.report.Chart;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleFunction;

/** The three controlled sweeps of the paper's Appendix B.4. The sweep values are our choice. */
final class SyntheticLinearExperiment implements Experiment {
  static final double SMALL_RIDGE = 1e-6;
  static final double[] LAMBDAS = Curve.logSpace(-4, 4, 25);
  static final int FOLDS = 10;

  private static final int SEEDS = 50;
  private static final double ALPHA = 2;
  private static final int NUISANCE = 20;
  private static final String SIGNAL = "signal strength";

  @Override
  public Outcome run(Setting setting) {
    Curve signal =
        sweep(
            setting,
            SIGNAL,
            new Curve(0, 0.5, 1, 1.5, ALPHA, 3),
            alpha -> new LatentModel(alpha, NUISANCE, 100, 20_000));
    Curve nuisance =
        sweep(
            setting,
            "nuisance columns",
            new Curve(0, 10, 20, 40, 60, 80),
            count -> new LatentModel(ALPHA, (int) count, 100, 20_000));
    Curve unlabeled =
        sweep(
            setting,
            "unlabeled rows",
            new Curve(30, 100, 300, 1000, 3000, 20_000),
            count -> new LatentModel(ALPHA, 5, 40, (int) count));
    return new Outcome("mse", signal.at(Arrays.binarySearch(signal.values(), ALPHA)))
        .with(
            "sweeps",
            new TreeMap<>(
                Map.of(
                    "signal",
                    signal.describe("alpha"),
                    "nuisance",
                    nuisance.describe("nuisance"),
                    "unlabeled",
                    unlabeled.describe("m"))))
        .figure("synthetic-signal", chart(signal, "Strength of the privileged signal", "α"))
        .figure(
            "synthetic-nuisance",
            chart(nuisance, "Nuisance in the privileged view", "Columns of noise in W").logY())
        .figure(
            "synthetic-unlabeled",
            chart(unlabeled, "Amount of unlabeled data", "Unlabeled rows, m").logX());
  }

  private static Curve sweep(
      Setting setting, String name, Curve curve, DoubleFunction<LatentModel> models) {
    for (int i = 0; i < curve.values().length; i++) {
      setting.progress().accept("Sweeping " + name + ": " + Numbers.format(curve.values()[i]));
      for (int seed = 0; seed < SEEDS; seed++) {
        TrainTestSplit split = models.apply(curve.values()[i]).draw(seed);
        new LinearProtocol(split, FOLDS, SMALL_RIDGE, SMALL_RIDGE)
            .scoreAll(split, LAMBDAS, curve.at(i));
        if (setting.full() || (name.equals(SIGNAL) && curve.values()[i] == ALPHA)) {
          Predictor auto = split.auto(setting.spark(), false);
          curve.at(i).add("auto", split.meanSquaredError(x -> auto.predict(x)[0]));
        }
      }
    }
    return curve;
  }

  private static Chart chart(Curve curve, String title, String xLabel) {
    Chart chart = new Chart(title, xLabel, "Mean of (f − μ)²");
    curve.draw(chart, "coupled", "Coupled");
    curve.draw(chart, "labeledOnly", "Labeled-only");
    curve.draw(chart, "twoStage", "Two-Stage");
    return curve.draw(chart, "default", "coupledml's default");
  }
}
