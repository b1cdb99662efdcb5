package coupledml.bench;

import static java.util.Objects.requireNonNull;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.Folding;
import coupledml.engine.data.Layout;
import coupledml.engine.select.Options;
import coupledml.engine.training.Training;
import coupledml.learner.auto.AutoLearner;
import coupledml.learner.linear.LinearLearner;
import coupledml.math.Hashes;
import coupledml.math.RowVector;
import coupledml.model.Summary;
import coupledml.model.format.FittedStage;
import coupledml.model.predictor.Predictor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;

/**
 * The part of {@code jobs/bench verdict} with a log-normal label: how often the RMSE's interval
 * holds the truth, and how often the report warns that a few rows decide it. An argument keeps the
 * rows whose names hold it.
 */
final class HeavyTailBench {
  private static final int TABLES = 200;
  private static final int AUTO_TABLES = 20;
  private static final int UNLABELED = 1000;
  private static final int TEST_ROWS = 10_000;
  private static final int X_SIZE = 5;

  /** The share of the variance of Z that X explains. W explains half of the rest. */
  private static final double EXPLAINED = 0.36;

  private HeavyTailBench() {}

  /** The label is exp(σZ) for a standard normal Z, or Z itself if σ is 0. */
  private record Scenario(double sigma, int labels, boolean auto) {
    String name() {
      return (sigma == 0 ? "Normal label" : "Log-normal label, sigma " + sigma)
          + ", "
          + labels
          + " labels"
          + (auto ? ", auto" : "");
    }

    double label(double z) {
      return sigma == 0 ? z : Math.exp(sigma * z);
    }

    double meanLabel(double[] x) {
      return label(signal(x)) * Math.exp(sigma * sigma * (1 - EXPLAINED) / 2);
    }

    /** The mean squared error of {@link #meanLabel}. A sample would mostly underestimate it. */
    double noise() {
      return sigma == 0
          ? 1 - EXPLAINED
          : Math.exp(2 * sigma * sigma) - Math.exp((1 + EXPLAINED) * sigma * sigma);
    }
  }

  static void run(List<String> args) {
    List<Scenario> scenarios = new ArrayList<>();
    for (double sigma : new double[] {0, 0.5, 0.75, 1, 1.5, 2}) {
      for (int labels : new int[] {60, 150, 300}) {
        scenarios.add(new Scenario(sigma, labels, false));
      }
    }
    scenarios.addAll(
        List.of(
            new Scenario(0, 60, true), new Scenario(1, 60, true), new Scenario(1.5, 300, true)));
    System.out.printf("%-48s %6s %8s %8s %8s%n", "", "tables", "covered", "warned", "either");
    scenarios.stream()
        .filter(scenario -> args.isEmpty() || args.stream().anyMatch(scenario.name()::contains))
        .forEach(HeavyTailBench::measure);
  }

  private static void measure(Scenario scenario) {
    int tables = scenario.auto() ? AUTO_TABLES : TABLES;
    int covered = 0;
    int warned = 0;
    int either = 0;
    for (int seed = 0; seed < tables; seed++) {
      SplittableRandom random = new SplittableRandom(Hashes.of(scenario.name().hashCode(), seed));
      List<Example> rows = table(scenario, random);
      FittedStage model = scenario.auto() ? auto(rows) : linear(rows);
      double truth = trueRmse(scenario, model.deployment().predictor(), random);
      Summary.Estimate said = requireNonNull(model.summary().quality().get("rmse"));
      boolean covers = said.low() <= truth && truth <= said.high();
      boolean warns =
          model.summary().warnings().stream().anyMatch(text -> text.contains("decide the RMSE"));
      covered += covers ? 1 : 0;
      warned += warns ? 1 : 0;
      either += covers || warns ? 1 : 0;
    }
    System.out.printf(
        "%-48s %6d %7.1f%% %7.1f%% %7.1f%%%n",
        scenario.name(),
        tables,
        100.0 * covered / tables,
        100.0 * warned / tables,
        100.0 * either / tables);
  }

  private static double[] features(SplittableRandom random) {
    return DoubleStream.generate(random::nextGaussian).limit(X_SIZE).toArray();
  }

  private static double signal(double[] x) {
    return Math.sqrt(EXPLAINED / X_SIZE) * Arrays.stream(x).sum();
  }

  private static List<Example> table(Scenario scenario, SplittableRandom random) {
    List<Example> rows = new ArrayList<>();
    for (int i = 0; i < scenario.labels() + UNLABELED; i++) {
      double[] x = features(random);
      double w = random.nextGaussian();
      double z = signal(x) + Math.sqrt((1 - EXPLAINED) / 2) * (w + random.nextGaussian());
      double label = i < scenario.labels() ? scenario.label(z) : Double.NaN;
      rows.add(new Example(RowVector.dense(x), RowVector.dense(w), label, 1, 0));
    }
    return rows;
  }

  private static double trueRmse(Scenario scenario, Predictor f, SplittableRandom random) {
    double excess = 0;
    for (int i = 0; i < TEST_ROWS; i++) {
      double[] x = features(random);
      excess += Math.pow(f.predict(RowVector.dense(x))[0] - scenario.meanLabel(x), 2) / TEST_ROWS;
    }
    return Math.sqrt(scenario.noise() + excess);
  }

  private static FittedStage linear(List<Example> rows) {
    Layout layout = Layout.numbered(X_SIZE, 1);
    var profile =
        DataProfile.of(rows, layout, LinearLearner.plan(layout, new Folding(10, false, 0)));
    return Training.run(
        new LinearLearner(profile, Options.DEFAULT, null), profile, Options.DEFAULT);
  }

  private static FittedStage auto(List<Example> rows) {
    var profile =
        DataProfile.of(
            rows, Layout.numbered(X_SIZE, 1), AutoLearner.plan(new Folding(5, false, 0)));
    return Training.run(VerdictBench.auto(profile), profile, Options.DEFAULT);
  }
}
