package coupledml.learner.auto;

import coupledml.engine.stack.Family;
import coupledml.engine.stack.Instances;
import coupledml.engine.stack.KernelRegression;
import coupledml.engine.stack.SoftmaxRegression;
import coupledml.engine.stack.TreeEnsembles;
import coupledml.engine.tree.Booster;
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
  private static final int MOST_KERNEL_ROWS = 60_000;
  private static final int MOST_FOREST_ROWS = 60_000;

  /** How much work a student gets. Validation fits many, each of which is scored by few labels. */
  enum Effort {
    BRIEF(150, 0.12, 150),
    FULL(400, 0.06, 400);

    private final int centres;
    private final double rate;
    private final int rounds;

    Effort(int centres, double rate, int rounds) {
      this.centres = centres;
      this.rate = rate;
      this.rounds = rounds;
    }
  }

  static Student fit(Family family, Instances taught, Instances judges, Effort effort, long seed) {
    return switch (family) {
      case LINEAR -> linear(taught, judges, effort);
      case KERNEL ->
          kernel(
              taught.thinned(MOST_KERNEL_ROWS), judges.thinned(MOST_KERNEL_ROWS / 4), effort, seed);
      case FOREST ->
          of("extra trees", forest(taught, seed), effort, () -> forest(taught.plus(judges), seed));
      case BOOSTED -> boosted(taught, judges, effort, seed);
    };
  }

  private static Student of(
      String name, Predictor predictor, Effort effort, Supplier<Predictor> refit) {
    return new Student(name, predictor, effort == Effort.FULL ? refit.get() : predictor);
  }

  private static Student linear(Instances taught, Instances judges, Effort effort) {
    double[] ones = DoubleStream.generate(() -> 1).limit(taught.features().size()).toArray();
    if (taught.classes() > 0) {
      return of(
          "linear",
          SoftmaxRegression.fit(taught, false, ones),
          effort,
          () -> SoftmaxRegression.fit(taught.plus(judges), false, ones));
    }
    return ridge(
        "linear",
        new KernelRegression(taught, false, ones, 0),
        judges,
        effort,
        List.of(0.1, 10.0, 0.01),
        (sums, variance) -> sums.solve(0, variance).get(0));
  }

  private static Student kernel(Instances taught, Instances judges, Effort effort, long seed) {
    double[] guess =
        TreeEnsembles.scales(new TreeEnsembles(taught.thinned(2000)).extraTrees(8, 10, seed), 0.25);
    KernelRegression kernel =
        new KernelRegression(
            taught,
            true,
            KernelRegression.tunedScales(taught.thinned(effort.centres), guess),
            effort.centres);
    return ridge(
        "kernel ridge",
        kernel,
        judges,
        effort,
        List.of(10.0, 1.0, 100.0, 1000.0),
        (sums, variance) -> taught.model(sums.solve(variance, 1), false));
  }

  /** Picks the prior variance by the judges. */
  private static Student ridge(
      String name,
      KernelRegression sums,
      Instances judges,
      Effort effort,
      List<Double> variances,
      BiFunction<KernelRegression, Double, Predictor> solve) {
    List<Predictor> fits = variances.stream().map(variance -> solve.apply(sums, variance)).toList();
    List<Double> errors = fits.stream().map(judges.thinned(5000)::error).toList();
    int best = errors.indexOf(Collections.min(errors));
    return of(
        name, fits.get(best), effort, () -> solve.apply(sums.plus(judges), variances.get(best)));
  }

  private static Predictor forest(Instances all, long seed) {
    Instances rows = all.thinned(MOST_FOREST_ROWS);
    return rows.model(
        List.copyOf(new TreeEnsembles(rows).extraTrees(60, Math.max(5, rows.size() / 2000), seed)),
        false);
  }

  private static Student boosted(Instances taught, Instances judges, Effort effort, long seed) {
    int size = taught.size();
    // Each class has its own trees, so many classes take fewer and longer steps.
    int stride = (taught.outputs() + 1) / 2;
    Booster.Settings settings =
        Booster.Settings.DEFAULTS
            .withRounds(Math.max(30, effort.rounds / stride))
            .withRate(Math.min(0.3, Math.max(size > 20_000 ? 0.1 : 0, effort.rate * stride)))
            .withLeaves((int) Math.max(4, Math.min(63, Math.sqrt(size) / 3)))
            .withLeafRows(Math.max(2, Math.min(20, size / 30)))
            .withRidge(1)
            .withColumnShare(0.8)
            .withSeed(seed);
    List<ForestPredictor> stopped = new TreeEnsembles(taught).boosted(settings, judges);
    return of(
        "boosted trees",
        taught.model(List.copyOf(stopped), true),
        effort,
        () ->
            taught.model(
                List.copyOf(new TreeEnsembles(taught.plus(judges)).refitted(settings, stopped)),
                true));
  }
}
