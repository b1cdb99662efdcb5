package coupledml.learner.auto;

import coupledml.engine.stack.Family;
import coupledml.engine.stack.Instances;
import coupledml.engine.stack.KernelRegression;
import coupledml.engine.stack.LogScale;
import coupledml.engine.stack.RowFreeCentres;
import coupledml.engine.stack.SoftmaxRegression;
import coupledml.engine.stack.TreeEnsembles;
import coupledml.engine.tree.Booster;
import coupledml.math.MicroClusters;
import coupledml.model.predictor.ForestPredictor;
import coupledml.model.predictor.Predictor;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;

/**
 * A model of X that was fitted to some rows and tuned on others.
 *
 * @param refitted the same settings, fitted on both; or the first model again if none was asked for
 */
record Student(String name, Predictor predictor, Predictor refitted) implements Serializable {
  // A student copies a smooth teacher, so past these rows it gains next to nothing.
  private static final int MOST_KERNEL_ROWS = 60_000;
  private static final int MOST_FOREST_ROWS = 60_000;
  private static final int MOST_VALIDATION_ROWS = 5000;

  // The prior variances to choose from. Ties go to the first, which is the usual best.
  private static final List<Double> LINEAR_VARIANCES = List.of(0.1, 10.0, 0.01);
  private static final List<Double> CURVED_VARIANCES = List.of(10.0, 1.0, 100.0, 1000.0, 30_000.0);

  // A small forest guesses the kernel's scales. Its importances are rough, hence the low power.
  private static final int GUESSING_ROWS = 2000;
  private static final int GUESSING_TREES = 8;
  private static final int GUESSING_LEAF_ROWS = 10;
  private static final double GUESSING_POWER = 0.25;

  // The forest ships, so these keep it to about 2,000 leaves a tree.
  private static final int FOREST_TREES = 60;
  private static final int FOREST_LEAVES = 2000;

  // With many rows or classes, boosting takes fewer and longer steps to bound its time.
  private static final int MANY_ROWS = 20_000;
  private static final double RATE_FOR_MANY_ROWS = 0.1;
  private static final double HIGHEST_RATE = 0.3;
  private static final int FEWEST_ROUNDS = 30;
  private static final double COLUMN_SHARE = 0.8;

  /**
   * How much work a student gets: its kernel's centres, and its booster's rate and rounds. The
   * folds fit many, and each is scored by too few labels to tell.
   */
  enum Effort {
    BRIEF(120, 0.2, 80, 2),

    /** Nearly as much work as {@link #FULL}, but without the refit on its validation rows. */
    TRIAL(400, 0.1, 240, 1),
    FULL(400, 0.06, 400, 1);

    private final int centres;
    private final double rate;
    private final int rounds;

    /** How many times less work the guess at the kernel's scales gets. */
    private final int stride;

    Effort(int centres, double rate, int rounds, int stride) {
      this.stride = stride;
      this.centres = centres;
      this.rate = rate;
      this.rounds = rounds;
    }
  }

  /** A family, on the label's scale or on that of its log. */
  record Kind(Family family, boolean log) implements Serializable {}

  static Student fit(
      Kind kind, Instances training, Instances validation, Effort effort, long seed) {
    if (!kind.log()) {
      return fit(kind.family(), training, validation, effort, seed);
    }
    LogScale scale = LogScale.of(training);
    Student ofLogs =
        fit(kind.family(), scale.apply(training), scale.apply(validation), effort, seed);
    Instances some = training.thinned(MOST_VALIDATION_ROWS);
    return of(
        ofLogs.name + " of the log",
        scale.inverse(ofLogs.predictor, some),
        effort,
        () -> scale.inverse(ofLogs.refitted, some));
  }

  private static Student fit(
      Family family, Instances training, Instances validation, Effort effort, long seed) {
    return switch (family) {
      case LINEAR -> linear(training, validation, effort);
      case KERNEL ->
          kernel(
              training.thinned(MOST_KERNEL_ROWS),
              validation.thinned(MOST_KERNEL_ROWS / 4),
              effort,
              seed);
      case FOREST ->
          of(
              "extra trees",
              forest(training, seed),
              effort,
              () -> forest(training.plus(validation), seed));
      case BOOSTED -> boosted(training, validation, effort, seed);
    };
  }

  private static Student of(
      String name, Predictor predictor, Effort effort, Supplier<Predictor> refit) {
    return new Student(name, predictor, effort == Effort.FULL ? refit.get() : predictor);
  }

  private static Student linear(Instances training, Instances validation, Effort effort) {
    double[] ones = DoubleStream.generate(() -> 1).limit(training.features().size()).toArray();
    if (training.task().usesLogOdds()) {
      return of(
          "linear",
          SoftmaxRegression.fit(training, false, ones),
          effort,
          () -> SoftmaxRegression.fit(training.plus(validation), false, ones));
    }
    return ridge(
        "linear",
        new KernelRegression(training, false, ones, 0),
        validation,
        effort,
        LINEAR_VARIANCES,
        (sums, variance) -> sums.solve(0, variance).get(0));
  }

  private static Student kernel(
      Instances training, Instances validation, Effort effort, long seed) {
    double[] guess =
        TreeEnsembles.scales(
            new TreeEnsembles(training.thinned(GUESSING_ROWS / effort.stride))
                .extraTrees(GUESSING_TREES / effort.stride, GUESSING_LEAF_ROWS, seed),
            GUESSING_POWER);
    double[] scales =
        KernelRegression.tunedScales(training.thinned(effort.centres), guess, effort.stride);
    KernelRegression kernel =
        new KernelRegression(
            training, true, scales, RowFreeCentres.of(training, scales, effort.centres, seed));

    return ridge(
        "kernel ridge",
        kernel,
        validation,
        effort,
        CURVED_VARIANCES,
        (sums, variance) -> training.model(sums.solve(variance, 1), false));
  }

  /** Picks the prior variance on the validation rows. */
  private static Student ridge(
      String name,
      KernelRegression sums,
      Instances validation,
      Effort effort,
      List<Double> variances,
      BiFunction<KernelRegression, Double, Predictor> solve) {
    List<Predictor> fits = variances.stream().map(variance -> solve.apply(sums, variance)).toList();
    List<Double> errors =
        fits.stream().map(validation.thinned(MOST_VALIDATION_ROWS)::error).toList();
    int best = errors.indexOf(Collections.min(errors));
    return of(
        name,
        fits.get(best),
        effort,
        () -> solve.apply(sums.plus(validation), variances.get(best)));
  }

  private static Predictor forest(Instances all, long seed) {
    Instances rows = all.real().thinned(MOST_FOREST_ROWS);
    return rows.model(
        List.copyOf(
            new TreeEnsembles(rows)
                .extraTrees(
                    FOREST_TREES,
                    Math.max(MicroClusters.MIN_ROWS, rows.size() / FOREST_LEAVES),
                    seed)),
        false);
  }

  private static Student boosted(
      Instances training, Instances validation, Effort effort, long seed) {
    int size = training.size();
    // Synthetic rows do not count toward a leaf's minimum, so a leaf needs more rows when they are
    // many.
    int rowsPerFullLeaf = MicroClusters.MIN_ROWS * size / Math.max(1, training.real().size());
    // Each class has its own trees, so many classes take fewer and longer steps.
    int stride = (training.outputs() + 1) / 2;
    Booster.Settings settings =
        Booster.Settings.DEFAULTS
            .withRounds(Math.max(FEWEST_ROUNDS, effort.rounds / stride))
            .withRate(
                Math.min(
                    HIGHEST_RATE,
                    Math.max(size > MANY_ROWS ? RATE_FOR_MANY_ROWS : 0, effort.rate * stride)))
            .withLeaves(Math.max(4, TreeEnsembles.leaves(size, 3)))
            .withLeafRows(Math.max(rowsPerFullLeaf, TreeEnsembles.leafRows(size)))
            .withRidge(1)
            .withColumnShare(COLUMN_SHARE)
            .withSeed(seed);
    List<ForestPredictor> stopped = new TreeEnsembles(training).boosted(settings, validation);
    return of(
        "boosted trees",
        training.model(List.copyOf(stopped), true),
        effort,
        () ->
            training.model(
                List.copyOf(
                    new TreeEnsembles(training.plus(validation)).refitted(settings, stopped)),
                true));
  }
}
