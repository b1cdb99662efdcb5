package coupledml.bench;

import static java.util.Objects.requireNonNull;

import coupledml.data.DataProfile;
import coupledml.data.Example;
import coupledml.data.Folding;
import coupledml.data.Layout;
import coupledml.linear.LinearLearner;
import coupledml.linear.MomentAggregator;
import coupledml.math.Hashes;
import coupledml.math.Kernels;
import coupledml.math.RowVector;
import coupledml.model.Summary;
import coupledml.model.format.FittedStage;
import coupledml.model.predictor.LinearPredictor;
import coupledml.select.Method;
import coupledml.select.Options;
import coupledml.select.Training;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * How often the verdict is right, and how often the interval covers the true gain, by simulation.
 */
final class VerdictBench {
  private static final int TABLES = 200;
  private static final int UNLABELED = 3000;

  private VerdictBench() {}

  /** Y = β·X + strength·W₀ + noise·ε with |β| = signal, where X, W and ε are standard normal. */
  private record Scenario(
      String name,
      int labels,
      int xSize,
      int wSize,
      double signal,
      double strength,
      double noise) {}

  static void run(List<String> args) {
    System.out.printf(
        "%d tables each%n%-42s %7s %8s %13s %9s%n",
        TABLES, "", "helped", "unclear", "did-not-help", "coverage");
    for (Scenario scenario :
        List.of(
            new Scenario("W is noise, 150 labels, 60 X", 150, 60, 5, 1, 0, 1),
            new Scenario("W is noise, 40 labels, 10 X", 40, 10, 20, 1, 0, 1),
            new Scenario("W explains half, 150 labels, 60 X", 150, 60, 5, 1, 0.7, 0.7),
            new Scenario("W explains 96%, 150 labels, 60 X", 150, 60, 5, 1, 1, 0.2),
            new Scenario("The same, with X three times as strong", 150, 60, 5, 3, 1, 0.2),
            new Scenario("The same, with X half as strong", 150, 60, 5, 0.5, 1, 0.2),
            new Scenario("W explains 96%, 40 labels, 10 X", 40, 10, 5, 1, 1, 0.2))) {
      Map<String, Integer> counts = new HashMap<>();
      for (int seed = 0; seed < TABLES; seed++) {
        simulate(scenario, seed).forEach(outcome -> counts.merge(outcome, 1, Integer::sum));
      }
      ToDoubleFunction<String> share = outcome -> 100.0 * counts.getOrDefault(outcome, 0) / TABLES;
      System.out.printf(
          "%-42s %6.1f%% %7.1f%% %12.1f%% %8.1f%%%n",
          scenario.name(),
          share.applyAsDouble("helped"),
          share.applyAsDouble("unclear"),
          share.applyAsDouble("did-not-help"),
          share.applyAsDouble("covered"));
    }
  }

  /** The verdict, and "covered" if the interval holds the gain of the shipped model on new rows. */
  private static List<String> simulate(Scenario scenario, int seed) {
    SplittableRandom random = new SplittableRandom(Hashes.of(scenario.name().hashCode(), seed));
    double[] direction =
        DoubleStream.generate(random::nextGaussian).limit(scenario.xSize()).toArray();
    double length = Math.sqrt(Kernels.dot(direction, direction));
    double[] beta =
        Arrays.stream(direction).map(value -> scenario.signal() * value / length).toArray();
    List<Example> rows = new ArrayList<>();
    for (int i = 0; i < scenario.labels() + UNLABELED; i++) {
      double[] x = DoubleStream.generate(random::nextGaussian).limit(scenario.xSize()).toArray();
      double[] w = DoubleStream.generate(random::nextGaussian).limit(scenario.wSize()).toArray();
      double y =
          Kernels.dot(x, beta)
              + scenario.strength() * w[0]
              + scenario.noise() * random.nextGaussian();
      rows.add(
          new Example(
              RowVector.dense(x),
              RowVector.dense(w),
              i < scenario.labels() ? y : Double.NaN,
              1,
              0));
    }
    Layout layout = Layout.numbered(scenario.xSize(), scenario.wSize());
    DataProfile<MomentAggregator> profile =
        DataProfile.of(rows, layout, LinearLearner.plan(layout, new Folding(10, false, 0)));
    FittedStage coupled = train(profile, Method.COUPLED);
    double gain =
        excessError(train(profile, Method.LABELED_ONLY), beta) - excessError(coupled, beta);
    Summary.Gain interval = requireNonNull(coupled.summary().gain());
    return List.of(
        requireNonNull(coupled.summary().verdict()),
        interval.low() - 1e-9 <= gain && gain <= interval.high() + 1e-9 ? "covered" : "missed");
  }

  private static FittedStage train(DataProfile<MomentAggregator> profile, Method method) {
    Options options =
        new Options(method, true, List.of(), null, null, true, Options.Distillation.TUNED);
    return Training.run(new LinearLearner(profile, options, null), profile, options);
  }

  private static double excessError(FittedStage stage, double[] beta) {
    LinearPredictor f = (LinearPredictor) stage.deployment().predictor();
    return f.intercept() * f.intercept()
        + IntStream.range(0, beta.length)
            .mapToDouble(j -> Math.pow(f.coefficients()[j] - beta[j], 2))
            .sum();
  }
}
