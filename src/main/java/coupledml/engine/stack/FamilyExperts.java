package coupledml.engine.stack;

import coupledml.engine.data.Example;
import coupledml.engine.tree.Booster;
import coupledml.math.MicroClusters;
import coupledml.model.predictor.ForestPredictor;
import coupledml.model.predictor.LinearPredictor;
import coupledml.model.predictor.Predictor;
import coupledml.model.task.Task;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The families' experts on one view. Each tunes itself without held-out labels, and grows with
 * their number. The extra trees' importances give the first guess at which columns matter.
 *
 * @param skewed whether experts on a {@link LogScale} join
 */
public record FamilyExperts(
    View view,
    Features features,
    Task task,
    Set<Family> families,
    boolean skewed,
    long seed,
    Effort effort)
    implements ExpertSet {

  /**
   * How much work an expert gets.
   *
   * @param trees in the forest
   * @param centres the most of a kernel
   * @param stride how many times longer and fewer the steps of boosting and of the evidence are
   */
  record Effort(int trees, int centres, int stride) implements Serializable {
    static final Effort FULL = new Effort(100, 600, 1);
    static final Effort BRIEF = new Effort(24, 200, 3);
  }

  public FamilyExperts(
      View view, Features features, Task task, Set<Family> families, boolean skewed, long seed) {
    this(view, features, task, families, skewed, seed, Effort.FULL);
  }

  @Override
  public FamilyExperts brief() {
    return new FamilyExperts(view, features, task, families, skewed, seed, Effort.BRIEF);
  }

  /** The most columns that the linear and kernel families take. */
  public static final int MAX_COLUMNS = 1024;

  /** The name of the expert that is linear in the raw columns. */
  public static final String PLAIN = "linear";

  /** The name of the expert that predicts the mean label. It takes part whatever the families. */
  public static final String CONSTANT = "constant";

  /**
   * How an expert's column scales are found. The values below were tuned on public tables with 60
   * to 1,500 labels.
   *
   * @param power of the extra trees' importances, which give the first guess; 0 treats all alike
   * @param spread how far the evidence may move each log scale from that guess
   */
  private record ScalePrior(double power, double spread) {}

  private static final ScalePrior PLAIN_SCALES = new ScalePrior(0, 0.3);
  private static final ScalePrior SQUASHED_SCALES = new ScalePrior(0.5, 0.55);
  private static final ScalePrior KERNEL_SCALES = new ScalePrior(0.3, 0.35);

  // The selective process strays farther, but less for classes, whose labels tell less.
  private static final double SELECTIVE_SPREAD = 0.75;
  private static final double SELECTIVE_CLASS_SPREAD = 0.55;

  // A regression's prior on 0/1 targets is too narrow for log odds, which are unbounded.
  private static final double LOGISTIC_WIDENING = 1.5;
  private static final double LOGISTIC_KERNEL_NOISE = 0.8;
  private static final double LEAST_CURVATURE = 0.01;

  // A kernel costs rows times centres squared, and this keeps a fit to about a second.
  private static final double KERNEL_WORK = 3e9;

  private static final int MOST_KERNEL_ROWS = 30_000;

  // The forest may ship, so it keeps to about 500 leaves a tree.

  private static final int FOREST_LEAVES = 500;
  private static final int MOST_FOREST_ROWS = 30_000;

  /**
   * Under this many labels none can be spared for early stopping, so the trees are few and small.
   */
  private static final int FEW_LABELS = 500;

  /** From here on, boosting takes longer steps on all rows to bound its time. */
  private static final int MANY_LABELS = 10_000;

  FamilyExperts on(Features others) {
    return new FamilyExperts(view, others, task, families, skewed, seed, effort);
  }

  @Override
  public List<Expert> fit(List<Example> labeled) {
    List<Example> usable = labeled.stream().filter(view::covers).map(view::of).toList();
    if (usable.isEmpty()) {
      return List.of();
    }
    Instances data = Instances.labeled(features, task, usable);
    Instances some = data.thinned(MOST_FOREST_ROWS);
    int forestLeafRows = Math.max(2, some.size() / FOREST_LEAVES);
    List<ForestPredictor> forests =
        new TreeEnsembles(some).extraTrees(effort.trees(), forestLeafRows, seed);
    List<Expert> experts = new ArrayList<>();
    if (families.contains(Family.LINEAR)) {
      experts.add(
          new Expert(PLAIN, Family.LINEAR, view, linear(data, false, forests, PLAIN_SCALES)));
      experts.add(
          new Expert(
              "squashed linear",
              Family.LINEAR,
              view,
              linear(data, true, forests, SQUASHED_SCALES)));
    }
    if (families.contains(Family.KERNEL)) {
      experts.addAll(
          kernels(
              data.thinned(MOST_KERNEL_ROWS),
              TreeEnsembles.scales(forests, KERNEL_SCALES.power())));
    }
    if (families.contains(Family.FOREST)) {
      experts.add(
          trees(
              "extra trees",
              Family.FOREST,
              data.model(List.copyOf(forests), false),
              forestLeafRows));
    }
    if (families.contains(Family.BOOSTED)) {
      experts.add(
          trees(
              "boosted trees",
              Family.BOOSTED,
              data.model(List.copyOf(boosted(data)), true),
              boostedLeafRows(data)));
    }
    if (skewed) {
      experts.addAll(onLogScale(data.thinned(MOST_KERNEL_ROWS), forests));
    }
    if (view == View.X) {
      experts.add(new Expert(CONSTANT, Family.LINEAR, view, constant(data)));
    }
    return experts;
  }

  /** The families whose fit depends most on the scale. */
  private List<Expert> onLogScale(Instances data, List<ForestPredictor> forests) {
    LogScale scale = LogScale.of(data);
    Instances logs = scale.apply(data);
    List<Expert> experts = new ArrayList<>();
    if (families.contains(Family.LINEAR)) {
      Predictor ofLogs = linear(logs, true, forests, SQUASHED_SCALES);
      experts.add(
          new Expert(
              "squashed linear of the log", Family.LINEAR, view, scale.inverse(ofLogs, data)));
    }
    if (families.contains(Family.KERNEL)) {
      double[] guess = TreeEnsembles.scales(forests, KERNEL_SCALES.power());
      Covariance prior =
          new MarginalLikelihood(logs, true, true, guess, effort.stride())
              .tune(SQUASHED_SCALES.spread());
      experts.add(
          process("Gaussian process of the log", scale.inverse(regression(logs, prior), data)));
    }
    return experts;
  }

  /** A Gaussian process always holds rows, because they are its centres. */
  private Expert process(String name, Predictor predictor) {
    return new Expert(name, Family.KERNEL, view, predictor, null, true);
  }

  private Expert trees(String name, Family family, Predictor predictor, int leafRows) {
    return new Expert(name, family, view, predictor, null, leafRows < MicroClusters.MIN_ROWS);
  }

  private Predictor constant(Instances data) {
    return data.model(
        IntStream.range(0, data.outputs())
            .<Predictor>mapToObj(
                k -> new LinearPredictor(data.mean(k), new double[features.size()]))
            .toList(),
        false);
  }

  private Predictor linear(
      Instances data, boolean squashed, List<ForestPredictor> forests, ScalePrior scales) {
    double[] guess = TreeEnsembles.scales(forests, scales.power());
    Covariance prior =
        new MarginalLikelihood(data, squashed, false, guess, effort.stride()).tune(scales.spread());
    if (!task.usesLogOdds()) {
      return new KernelRegression(data, squashed, prior.scales(), 0)
          .solve(0, prior.linear())
          .get(0);
    }
    double factor = LOGISTIC_WIDENING * Math.sqrt(prior.linear() / curvature(data));
    return SoftmaxRegression.fit(
        data, squashed, Arrays.stream(prior.scales()).map(scale -> scale * factor).toArray());
  }

  /**
   * The mean of p(1 − p), which is one row's information on the log odds. It converts a
   * regression's prior into one on them.
   */
  private static double curvature(Instances data) {
    return Math.max(
        LEAST_CURVATURE,
        IntStream.range(0, data.outputs())
            .mapToDouble(k -> data.mean(k) * (1 - data.mean(k)))
            .average()
            .orElseThrow());
  }

  /** One process stays near the guess, which few labels favour, and one may ignore most columns. */
  private List<Expert> kernels(Instances data, double[] guess) {
    MarginalLikelihood evidence = new MarginalLikelihood(data, true, true, guess, effort.stride());
    Covariance broad = evidence.tune(KERNEL_SCALES.spread());
    Covariance selective =
        evidence.tune(task.usesLogOdds() ? SELECTIVE_CLASS_SPREAD : SELECTIVE_SPREAD);
    return List.of(
        process(
            "Gaussian process",
            !task.usesLogOdds()
                ? regression(data, broad)
                : KernelRegression.logistic(
                    data,
                    broad.noisier(curvature(data) / LOGISTIC_KERNEL_NOISE),
                    Math.min(centres(data), effort.centres() / 2)
                        / (int) Math.sqrt(data.outputs()))),
        process("selective Gaussian process", regression(data, selective)));
  }

  private int centres(Instances data) {
    return (int) Math.min(effort.centres(), Math.sqrt(KERNEL_WORK / data.size()));
  }

  private Predictor regression(Instances data, Covariance prior) {
    return data.model(
        new KernelRegression(data, true, prior.scales(), centres(data))
            .solve(prior.curved(), prior.linear()),
        false);
  }

  private static int boostedLeafRows(Instances data) {
    return Math.max(3, TreeEnsembles.leafRows(data.size()));
  }

  private List<ForestPredictor> boosted(Instances data) {
    int size = data.size();
    int leafRows = boostedLeafRows(data);
    Instances watched = data.where(data::isSpare);
    if (size < FEW_LABELS || watched.size() == 0 || watched.size() > size / 2) {
      return new TreeEnsembles(data)
          .boosted(
              Booster.Settings.DEFAULTS
                  .withRounds(100 / effort.stride())
                  .withRate(0.05 * effort.stride())
                  .withLeaves(6)
                  .withLeafRows(leafRows)
                  .withRidge(1)
                  .withColumnShare(task.usesLogOdds() ? 0.6 : 0.85)
                  .withRowShare(0.7)
                  .withSeed(seed));
    }
    Booster.Settings settings =
        Booster.Settings.DEFAULTS
            .withRounds(600 / effort.stride())
            .withRate((size < MANY_LABELS ? 0.05 : 0.1) * effort.stride())
            .withLeaves(TreeEnsembles.leaves(size, 4))
            .withLeafRows(leafRows)
            .withRidge(1)
            .withColumnShare(0.7)
            .withRowShare(size < MANY_LABELS ? 0.7 : 1)
            .withSeed(seed);
    List<ForestPredictor> stopped =
        new TreeEnsembles(data.where(row -> !data.isSpare(row))).boosted(settings, watched);
    return effort.stride() > 1 ? stopped : new TreeEnsembles(data).refitted(settings, stopped);
  }
}
