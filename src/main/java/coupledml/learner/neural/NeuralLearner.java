package coupledml.learner.neural;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.cluster.ScopedBroadcast;
import coupledml.cluster.Tasks;
import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.Folding;
import coupledml.engine.data.Layout;
import coupledml.engine.data.ProfilePlan;
import coupledml.engine.data.SampleRows;
import coupledml.engine.data.Standardizer;
import coupledml.engine.data.TrainingData;
import coupledml.engine.data.UnlabeledSample;
import coupledml.engine.select.Candidate;
import coupledml.engine.select.Learner;
import coupledml.engine.select.Loss;
import coupledml.engine.select.LossWeights;
import coupledml.engine.select.Method;
import coupledml.engine.select.Options;
import coupledml.engine.select.RidgeGrid;
import coupledml.engine.select.Sensitivity;
import coupledml.engine.select.Split;
import coupledml.engine.select.Weighted;
import coupledml.learner.glm.Link;
import coupledml.math.Iteration;
import coupledml.math.QuasiNewton;
import coupledml.model.predictor.NeuralClassPredictor;
import coupledml.model.predictor.NeuralPredictor;
import coupledml.model.predictor.Predictor;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Coupled multilayer perceptrons. In validation, each candidate and fold is one Spark task on the
 * profile's samples. If those samples are the whole table, the chosen candidates are trained as
 * tasks too. Otherwise each step of the final fit is a pass over all rows.
 */
public final class NeuralLearner extends Learner {
  public static final int MAX_COLUMNS = 4096;
  public static final int MAX_PARAMETERS = 1 << 21;

  private static final RidgeGrid GRID =
      new RidgeGrid(
          List.of(0.3, 10.0),
          List.of(0.03, 0.5),
          List.of(0.1, 1.0),
          List.of(0.1, 0.3, 1.0, 3.0, 10.0));
  private static final int SELECTION_UNLABELED = 1500;
  private static final int SELECTION_STEPS = 100;

  /** The hidden layers of each network. */
  public record Shape(int[] hiddenF, int[] hiddenG, boolean classifier) {}

  private final TrainingData data;
  private final DataProfile<UnlabeledSample> profile;
  private final Options options;
  private final Iteration iteration;
  private final PairSolver solver;

  public NeuralLearner(
      TrainingData data,
      DataProfile<UnlabeledSample> profile,
      Options options,
      Shape shape,
      Iteration iteration) {
    super("neural", profile, shape.classifier());
    this.data = data;
    this.profile = profile;
    this.options = options;
    this.iteration = iteration;
    NetworkPair pair =
        new NetworkPair(
                Link.of(task),
                Standardizer.scaling(profile, options.standardize()),
                profile.layout().xSize(),
                0,
                1,
                shape.hiddenF(),
                shape.hiddenG())
            .scaledTo(profile.labels());
    long parameters =
        Stream.of(pair.f(), pair.g(LossWeights.LABELS_ALONE))
            .map(Perceptron::sizes)
            .mapToLong(
                sizes ->
                    IntStream.range(1, sizes.length)
                        .mapToLong(layer -> (sizes[layer - 1] + 1L) * sizes[layer])
                        .sum())
            .sum();
    if (parameters > MAX_PARAMETERS) {
      throw new BadInputException(
          "The model and the teacher have "
              + parameters
              + " parameters together, and the limit is "
              + MAX_PARAMETERS
              + ". Give smaller widths in hiddenLayersF and hiddenLayersG.");
    }
    this.solver =
        new PairSolver(
            pair,
            (float) profile.labels().weight(),
            (float) profile.unlabeledWeight(),
            profile.folding().seed());
  }

  public static ProfilePlan<UnlabeledSample> plan(Layout layout, Folding folding) {
    layout.requireAtMost(MAX_COLUMNS, "the neural learner");
    return UnlabeledSample.plan(folding, ProfilePlan.sampleLimit(layout));
  }

  /**
   * Returns a candidate's weights, rounded. The grid depends on sums of row weights, whose last
   * bits vary with the partitioning.
   */
  private static LossWeights terms(Candidate candidate) {
    return LossWeights.of(candidate).rounded();
  }

  @Override
  public List<Candidate> candidates(Method method) {
    return GRID.candidates(method, options, profile);
  }

  @Override
  protected SampleRows validationRows() {
    return SampleRows.of(profile, sample, SELECTION_UNLABELED);
  }

  @Override
  protected List<List<double[]>> score(List<Candidate> candidates, List<Split> splits) {
    PairSolver whole = solver;
    Iteration brief =
        new Iteration(Math.min(SELECTION_STEPS, iteration.maxIter()), iteration.tol());
    return Split.asTasks(
        data.context(),
        candidates,
        splits,
        (candidate, split) -> {
          List<Example> rows = split.training();
          PairSolver own =
              new PairSolver(
                  whole.pair().scaledTo(Example.labels(rows)),
                  whole.labeled(),
                  whole.unlabeled(),
                  whole.seed());
          return own.pair()
                  .predictor(
                      List.of(own.solve(own.over(rows), terms(candidate), brief).point()),
                      new double[] {1})
              ::predict;
        });
  }

  @Override
  public Fit fit(List<Weighted> chosen) {
    SampleRows rows = SampleRows.of(profile, sample, Integer.MAX_VALUE);
    List<QuasiNewton.Result> results;
    if (rows.complete()) {
      PairSolver own = solver;
      Iteration limits = iteration;
      try (ScopedBroadcast<SampleRows> shared = new ScopedBroadcast<>(data.context(), rows)) {
        results =
            Tasks.run(
                data.context(),
                "Fitting the chosen networks",
                chosen.size(),
                c ->
                    own.solve(
                        own.over(shared.get().withoutFold(Loss.ALL_FOLDS)),
                        terms(chosen.get(c).candidate()),
                        limits));
      }
    } else {
      try (CachedColumns all = new CachedColumns(data, profile, solver.pair())) {
        PairSolver.Rows labels = solver.over(sample.rows());
        PairSolver.Rows either =
            (terms, phase, parameters) ->
                (sample.complete() && !terms.usesUnlabeled() ? labels : all)
                    .gradient(terms, phase, parameters);
        results =
            chosen.stream()
                .map(part -> solver.solve(either, terms(part.candidate()), iteration))
                .toList();
      }
    }
    NeuralPredictor outputs =
        solver
            .pair()
            .predictor(
                results.stream().map(QuasiNewton.Result::point).toList(),
                chosen.stream().mapToDouble(Weighted::weight).toArray());
    Predictor f = task.usesLogOdds() ? new NeuralClassPredictor(outputs) : outputs;
    return new Fit(
        f,
        chosen,
        Sensitivity.of(f, sample, profile().layout().featureNames(), List.of()),
        Sensitivity.MEASURE,
        QuasiNewton.describe(results),
        QuasiNewton.warnings(results, iteration).stream().map(Finding::text).toList());
  }
}
