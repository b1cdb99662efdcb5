package coupledml.bench;

import static java.util.Objects.requireNonNull;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.Folding;
import coupledml.engine.data.Layout;
import coupledml.engine.data.TrainingData;
import coupledml.engine.data.UnlabeledSample;
import coupledml.engine.select.Candidate;
import coupledml.engine.select.Learner;
import coupledml.engine.select.Method;
import coupledml.engine.select.ModelSelector;
import coupledml.engine.select.Options;
import coupledml.engine.select.Weighted;
import coupledml.engine.stack.Family;
import coupledml.engine.training.Training;
import coupledml.learner.auto.AutoLearner;
import coupledml.learner.auto.AutoSettings;
import coupledml.learner.linear.LinearLearner;
import coupledml.learner.linear.MomentAggregator;
import coupledml.learner.logistic.LogisticLearner;
import coupledml.math.Blas;
import coupledml.math.Hashes;
import coupledml.math.Iteration;
import coupledml.math.Matrices;
import coupledml.math.RadialKernel;
import coupledml.math.RocArea;
import coupledml.math.RowVector;
import coupledml.math.Softmax;
import coupledml.model.Summary;
import coupledml.model.format.FittedStage;
import coupledml.model.predictor.LinearPredictor;
import coupledml.model.predictor.Predictor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/**
 * How often each verdict is given, and how often the intervals hold the true gain and the true
 * quality, by simulation. An argument keeps the rows whose names hold it.
 */
final class VerdictBench {
  private static final int TABLES = 200;
  private static final int AUTO_TABLES = 100;
  private static final int UNLABELED = 3000;
  private static final int TEST_ROWS = 10_000;
  private static final int GROUP_ROWS = 4;

  /** The verdicts, a teacher's gain above zero, and each interval that holds the truth. */
  private static final List<String> OUTCOMES =
      List.of(
          "helped",
          "unclear",
          "did-not-help",
          "W knows more",
          "gain",
          "rmse|logLoss",
          "mae|accuracy",
          "r2|auc");

  private VerdictBench() {}

  private enum Kind {
    LINEAR,
    /** The sum is the log odds of a class. */
    CLASSES,
    /** Half of the variance of X, W and ε is shared within a group. */
    GROUPS,
    /** A row is labeled in proportion to 1/(1 + exp(−2W₀)). */
    SELECTED,
    /** W acts through W₀ + (W₁² − 1)/√2 + X₀W₂, of which a linear teacher sees a third. */
    WRONG_TEACHER,
    /** X acts through sin 2X₀ + X₁X₂ + |X₃|, and the learner is auto. */
    CURVED
  }

  /** Y = β·X + strength·W₀ + noise·ε with |β| = signal, where X, W and ε are standard normal. */
  private record Scenario(
      String name,
      Kind kind,
      int labels,
      int xSize,
      int wSize,
      double signal,
      double strength,
      double noise) {}

  private static final List<Scenario> SCENARIOS =
      List.of(
          new Scenario("W is noise, 150 labels, 60 X", Kind.LINEAR, 150, 60, 5, 1, 0, 1),
          new Scenario("W is noise, 40 labels, 10 X", Kind.LINEAR, 40, 10, 20, 1, 0, 1),
          new Scenario("W explains half, 150 labels, 60 X", Kind.LINEAR, 150, 60, 5, 1, 0.7, 0.7),
          new Scenario("W explains 96%, 150 labels, 60 X", Kind.LINEAR, 150, 60, 5, 1, 1, 0.2),
          new Scenario(
              "The same, with X three times as strong", Kind.LINEAR, 150, 60, 5, 3, 1, 0.2),
          new Scenario("The same, with X half as strong", Kind.LINEAR, 150, 60, 5, 0.5, 1, 0.2),
          new Scenario("W explains 96%, 40 labels, 10 X", Kind.LINEAR, 40, 10, 5, 1, 1, 0.2),
          new Scenario("W explains 96%, 8 labels, 3 X", Kind.LINEAR, 8, 3, 1, 1, 1, 0.2),
          new Scenario(
              "Classes, W is noise, 150 labels, 10 X", Kind.CLASSES, 150, 10, 3, 1.5, 0, 0),
          new Scenario("Classes, W is strong, 150 labels, 10 X", Kind.CLASSES, 150, 10, 3, 3, 6, 0),
          new Scenario("50 groups of 4, W is noise, 20 X", Kind.GROUPS, 200, 20, 5, 1, 0, 1),
          new Scenario("50 groups of 4, W explains 96%, 20 X", Kind.GROUPS, 200, 20, 5, 1, 1, 0.2),
          new Scenario(
              "Selected labels, W explains 96%, 20 X", Kind.SELECTED, 150, 20, 5, 1, 1, 0.2),
          new Scenario(
              "A wrong teacher, 150 labels, 30 X", Kind.WRONG_TEACHER, 150, 30, 5, 1, 0.6, 0.2),
          new Scenario(
              "Curved, auto, W explains 96%, 100 labels", Kind.CURVED, 100, 4, 2, 1, 2, 0.4));

  static void run(List<String> args) {
    System.out.printf("%-42s %6s", "", "tables");
    OUTCOMES.forEach(outcome -> System.out.printf(" %12s", outcome));
    System.out.println();
    for (Scenario scenario : SCENARIOS) {
      if (!args.isEmpty() && args.stream().noneMatch(scenario.name()::contains)) {
        continue;
      }
      int tables = scenario.kind() == Kind.CURVED ? AUTO_TABLES : TABLES;
      Map<String, Long> counts =
          IntStream.range(0, tables)
              .boxed()
              .flatMap(seed -> new Simulation(scenario, seed).outcomes().stream())
              .collect(Collectors.groupingBy(outcome -> outcome, Collectors.counting()));
      System.out.printf("%-42s %6d", scenario.name(), tables);
      OUTCOMES.forEach(
          outcome ->
              System.out.printf(" %11.1f%%", 100.0 * counts.getOrDefault(outcome, 0L) / tables));
      System.out.println();
    }
    if (args.isEmpty() || args.stream().anyMatch(MoreLabelsBench.NAME::contains)) {
      MoreLabelsBench.run();
    }
    if (args.isEmpty() || args.stream().anyMatch(DriftBench.NAME::contains)) {
      DriftBench.run();
    }
    SparkSession.getDefaultSession()
        .foreach(
            spark -> {
              spark.stop();
              return null;
            });
  }

  static Learner auto(DataProfile<UnlabeledSample> profile) {
    SparkSession spark = Harness.spark();
    // The profile's samples are all the rows, so these are never read.
    TrainingData data =
        new TrainingData(
            spark,
            JavaSparkContext.fromSparkContext(spark.sparkContext()).emptyRDD(),
            profile.layout(),
            false,
            2);
    return new AutoLearner(
        data,
        profile,
        new AutoSettings(EnumSet.allOf(Family.class), EnumSet.allOf(Family.class), 0),
        false);
  }

  /** One table of a scenario. */
  private static final class Simulation {
    private final Scenario scenario;
    private final SplittableRandom random;
    private final double[] beta;
    private final List<Example> rows = new ArrayList<>();

    Simulation(Scenario scenario, int seed) {
      this.scenario = scenario;
      this.random = new SplittableRandom(Hashes.of(scenario.name().hashCode(), seed));
      double[] direction = normal(scenario.xSize());
      double length = Math.sqrt(Blas.dot(direction, direction));
      this.beta =
          Arrays.stream(direction).map(value -> scenario.signal() * value / length).toArray();
      int size = scenario.xSize() + scenario.wSize() + 1;
      double[] shared = new double[size];
      while (rows.size() < scenario.labels() + UNLABELED) {
        double[] draws = normal(size);
        if (scenario.kind() == Kind.GROUPS) {
          shared = rows.size() % GROUP_ROWS == 0 ? normal(size) : shared;
          draws =
              Arrays.stream(Matrices.between(draws, shared, 0.5))
                  .map(value -> Math.sqrt(2) * value)
                  .toArray();
        }
        add(
            Arrays.copyOf(draws, scenario.xSize()),
            Arrays.copyOfRange(draws, scenario.xSize(), size - 1),
            draws[size - 1]);
      }
    }

    private double[] normal(int size) {
      return DoubleStream.generate(random::nextGaussian).limit(size).toArray();
    }

    private void add(double[] x, double[] w, double noise) {
      boolean labeled = rows.size() < scenario.labels();
      if (labeled
          && scenario.kind() == Kind.SELECTED
          && random.nextDouble() > Softmax.sigmoid(2 * w[0])) {
        return;
      }
      double y = label(x, w, noise);
      rows.add(
          new Example(
              RowVector.dense(x),
              RowVector.dense(w),
              labeled ? y : Double.NaN,
              1,
              labeled && scenario.kind() == Kind.GROUPS ? 1 + rows.size() / GROUP_ROWS : 0));
    }

    private double label(double[] x, double[] w, double noise) {
      double privileged =
          scenario.kind() == Kind.WRONG_TEACHER
              ? w[0] + (w[1] * w[1] - 1) / Math.sqrt(2) + x[0] * w[2]
              : w[0];
      double y = signal(x) + scenario.strength() * privileged + scenario.noise() * noise;
      return scenario.kind() != Kind.CLASSES ? y : random.nextDouble() < Softmax.sigmoid(y) ? 1 : 0;
    }

    private double signal(double[] x) {
      return scenario.kind() == Kind.CURVED
          ? Math.sin(2 * x[0]) + x[1] * x[2] + Math.abs(x[3])
          : Blas.dot(x, beta);
    }

    /** Those of {@link #OUTCOMES} that occur. */
    List<String> outcomes() {
      Layout layout = Layout.numbered(scenario.xSize(), scenario.wSize());
      Folding folding =
          new Folding(scenario.kind() == Kind.CURVED ? 5 : 10, scenario.kind() == Kind.GROUPS, 0);
      DataProfile<?> profile;
      Learner learner;
      if (scenario.kind() == Kind.CLASSES || scenario.kind() == Kind.CURVED) {
        DataProfile<UnlabeledSample> sampled =
            DataProfile.of(rows, layout, AutoLearner.plan(folding));
        profile = sampled;
        learner =
            scenario.kind() == Kind.CLASSES
                ? new LogisticLearner(sampled, Options.DEFAULT, new Iteration(100, 1e-6), null)
                : auto(sampled);
      } else {
        DataProfile<MomentAggregator> moments =
            DataProfile.of(rows, layout, LinearLearner.plan(layout, folding));
        profile = moments;
        learner = new LinearLearner(moments, Options.DEFAULT, null);
      }
      FittedStage coupled = Training.run(learner, profile, Options.DEFAULT);
      List<Candidate> plain = learner.candidates(Method.LABELED_ONLY);
      List<Weighted> chosen =
          plain.size() == 1
              ? List.of(new Weighted(plain.get(0), 1))
              : new ModelSelector(learner, plain, learner.validate(plain), true).choose(plain);
      double gain = gain(learner.fit(chosen).predictor(), coupled.deployment().predictor());
      Summary.Gain interval = requireNonNull(coupled.summary().gain());

      List<String> outcomes = new ArrayList<>(List.of(requireNonNull(coupled.summary().verdict())));
      if (interval.low() - 1e-9 <= gain && gain <= interval.high() + 1e-9) {
        outcomes.add("gain");
      }
      if (requireNonNull(coupled.summary().teacherGain()).low() > 0) {
        outcomes.add("W knows more");
      }
      quality(coupled.deployment().predictor())
          .forEach(
              (name, truth) -> {
                Summary.Estimate said = requireNonNull(coupled.summary().quality().get(name));
                if (said.low() <= truth && truth <= said.high()) {
                  OUTCOMES.stream()
                      .filter(outcome -> List.of(outcome.split("\\|")).contains(name))
                      .forEach(outcomes::add);
                }
              });
      return outcomes;
    }

    /** The shipped model's figures on new rows. */
    private Map<String, Double> quality(Predictor f) {
      double[] labels = new double[TEST_ROWS];
      double[] said = new double[TEST_ROWS];
      for (int i = 0; i < TEST_ROWS; i++) {
        double[] x = normal(scenario.xSize());
        labels[i] = label(x, normal(scenario.wSize()), random.nextGaussian());
        said[i] = f.predict(RowVector.dense(x))[scenario.kind() == Kind.CLASSES ? 1 : 0];
      }
      double[] misses = Arrays.stream(Matrices.difference(labels, said)).map(Math::abs).toArray();
      double mse = StatUtils.sumSq(misses) / TEST_ROWS;
      return scenario.kind() == Kind.CLASSES
          ? Map.of(
              "accuracy",
              Arrays.stream(misses).filter(miss -> miss < 0.5).count() / (double) TEST_ROWS,
              "logLoss",
              Arrays.stream(misses).map(miss -> -Math.log1p(-miss)).average().orElseThrow(),
              "auc",
              RocArea.of(said, labels))
          : Map.of(
              "rmse",
              Math.sqrt(mse),
              "mae",
              StatUtils.mean(misses),
              "r2",
              1 - mse / StatUtils.variance(labels));
    }

    /** Exact for two linear functions, and otherwise over new rows against their true mean. */
    private double gain(Predictor baseline, Predictor model) {
      if (baseline instanceof LinearPredictor plain && model instanceof LinearPredictor coupled) {
        return excessError(plain) - excessError(coupled);
      }
      double[] quantiles =
          IntStream.range(0, 32)
              .mapToDouble(
                  k ->
                      new NormalDistribution(null, 0, 1)
                          .inverseCumulativeProbability((k + 0.5) / 32))
              .toArray();
      return Stream.generate(() -> RowVector.dense(normal(scenario.xSize())))
          .limit(TEST_ROWS)
          .mapToDouble(
              x -> {
                double sum = signal(x.values());
                int output = scenario.kind() == Kind.CLASSES ? 1 : 0;
                double mean =
                    output == 0
                        ? sum
                        : Arrays.stream(quantiles)
                            .map(w -> Softmax.sigmoid(sum + scenario.strength() * w))
                            .average()
                            .orElseThrow();
                return Math.pow(baseline.predict(x)[output] - mean, 2)
                    - Math.pow(model.predict(x)[output] - mean, 2);
              })
          .average()
          .orElseThrow();
    }

    private double excessError(LinearPredictor f) {
      return f.intercept() * f.intercept() + RadialKernel.squaredDistance(f.coefficients(), beta);
    }
  }
}
