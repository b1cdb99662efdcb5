package coupledml.engine.stack;

import coupledml.engine.data.Example;
import coupledml.engine.tree.Booster;
import coupledml.model.predictor.ForestPredictor;
import coupledml.model.predictor.LinearPredictor;
import coupledml.model.predictor.Predictor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The families' experts on one view. Each tunes itself without held-out labels, and grows with
 * their number. The extra trees' importances give the first guess at which columns matter.
 *
 * @param classes 0 for a number
 */
public record FamilyExperts(
    View view, Features features, int classes, Set<Family> families, long seed)
    implements ExpertSet {
  /** The most columns that the linear and kernel families take. */
  public static final int MAX_COLUMNS = 1024;

  /** The name of the expert that is linear in the raw columns. */
  public static final String PLAIN = "linear";

  /** The name of the expert that predicts the mean label. It takes part whatever the families. */
  public static final String CONSTANT = "constant";

  private static final int TREES = 100;
  private static final int CENTRES = 600;
  private static final int FEW_LABELS = 500;
  private static final int MOST_KERNEL_ROWS = 30_000;
  private static final int MOST_FOREST_ROWS = 30_000;

  @Override
  public List<Expert> fit(List<Example> labeled) {
    List<Example> usable = labeled.stream().filter(view::covers).map(view::of).toList();
    if (usable.isEmpty()) {
      return List.of();
    }
    Instances data = Instances.labeled(features, classes, usable);
    Instances some = data.thinned(MOST_FOREST_ROWS);
    List<ForestPredictor> forests =
        new TreeEnsembles(some).extraTrees(TREES, Math.max(2, some.size() / 500), seed);
    List<Expert> experts = new ArrayList<>();
    if (families.contains(Family.LINEAR)) {
      experts.add(
          new Expert(
              PLAIN,
              Family.LINEAR,
              view,
              linear(data, false, TreeEnsembles.scales(forests, 0), 0.3)));
      experts.add(
          new Expert(
              "squashed linear",
              Family.LINEAR,
              view,
              linear(data, true, TreeEnsembles.scales(forests, 0.5), 0.55)));
    }
    if (families.contains(Family.KERNEL)) {
      experts.addAll(kernels(data.thinned(MOST_KERNEL_ROWS), TreeEnsembles.scales(forests, 0.3)));
    }
    if (families.contains(Family.FOREST)) {
      experts.add(
          new Expert("extra trees", Family.FOREST, view, data.model(List.copyOf(forests), false)));
    }
    if (families.contains(Family.BOOSTED)) {
      experts.add(
          new Expert(
              "boosted trees", Family.BOOSTED, view, data.model(List.copyOf(boosted(data)), true)));
    }
    if (view == View.X) {
      experts.add(new Expert(CONSTANT, Family.LINEAR, view, constant(data)));
    }
    return experts;
  }

  private Predictor constant(Instances data) {
    return data.model(
        IntStream.range(0, data.outputs())
            .<Predictor>mapToObj(
                k -> new LinearPredictor(data.mean(k), new double[features.size()]))
            .toList(),
        false);
  }

  private Predictor linear(Instances data, boolean squashed, double[] guess, double spread) {
    Covariance prior = new MarginalLikelihood(data, squashed, false, guess).tune(spread);
    if (classes == 0) {
      return new KernelRegression(data, squashed, prior.scales(), 0)
          .solve(0, prior.linear())
          .get(0);
    }
    double factor = 1.5 * Math.sqrt(prior.linear() / curvature(data));
    return SoftmaxRegression.fit(
        data, squashed, Arrays.stream(prior.scales()).map(scale -> scale * factor).toArray());
  }

  /**
   * A row tells about this much of the log odds, beside a row of unit noise. It carries a
   * regression's prior over to them.
   */
  private static double curvature(Instances data) {
    return Math.max(
        0.01,
        IntStream.range(0, data.outputs())
            .mapToDouble(k -> data.mean(k) * (1 - data.mean(k)))
            .average()
            .orElseThrow());
  }

  /** One process stays near the guess, which few labels favour, and one may ignore most columns. */
  private List<Expert> kernels(Instances data, double[] guess) {
    int centres = (int) Math.min(CENTRES, Math.sqrt(3e9 / data.size()));
    Function<Covariance, Predictor> regression =
        prior ->
            data.model(
                new KernelRegression(data, true, prior.scales(), centres)
                    .solve(prior.curved(), prior.linear()),
                false);
    MarginalLikelihood evidence = new MarginalLikelihood(data, true, true, guess);
    Covariance broad = evidence.tune(0.35);
    Covariance selective = evidence.tune(classes > 0 ? 0.55 : 0.75);
    return List.of(
        new Expert(
            "Gaussian process",
            Family.KERNEL,
            view,
            classes == 0
                ? regression.apply(broad)
                : KernelRegression.logistic(
                    data,
                    broad.noisier(curvature(data) / 0.8),
                    Math.min(centres, CENTRES / 2) / (int) Math.sqrt(data.outputs()))),
        new Expert("selective Gaussian process", Family.KERNEL, view, regression.apply(selective)));
  }

  private List<ForestPredictor> boosted(Instances data) {
    int size = data.size();
    int leafRows = Math.max(3, Math.min(20, size / 30));
    Instances watched = data.where(data::isSpare);
    if (size < FEW_LABELS || watched.size() == 0 || watched.size() > size / 2) {
      return new TreeEnsembles(data)
          .boosted(
              Booster.Settings.DEFAULTS
                  .withRate(0.05)
                  .withLeaves(6)
                  .withLeafRows(leafRows)
                  .withRidge(1)
                  .withColumnShare(classes > 0 ? 0.6 : 0.85)
                  .withRowShare(0.7)
                  .withSeed(seed));
    }
    Booster.Settings settings =
        Booster.Settings.DEFAULTS
            .withRounds(600)
            .withRate(size < 10_000 ? 0.05 : 0.1)
            .withLeaves((int) Math.min(63, Math.sqrt(size) / 4))
            .withLeafRows(leafRows)
            .withRidge(1)
            .withColumnShare(0.7)
            .withRowShare(size < 10_000 ? 0.7 : 1)
            .withSeed(seed);
    List<ForestPredictor> stopped =
        new TreeEnsembles(data.where(row -> !data.isSpare(row))).boosted(settings, watched);
    return new TreeEnsembles(data).refitted(settings, stopped);
  }
}
