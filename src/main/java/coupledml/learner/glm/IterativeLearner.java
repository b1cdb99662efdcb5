package coupledml.learner.glm;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.cluster.Iterators;
import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.Folding;
import coupledml.engine.data.FrameRows;
import coupledml.engine.data.Layout;
import coupledml.engine.data.ProfilePlan;
import coupledml.engine.data.SampleRows;
import coupledml.engine.data.TrainingData;
import coupledml.engine.data.UnlabeledSample;
import coupledml.engine.select.Candidate;
import coupledml.engine.select.Learner;
import coupledml.engine.select.Loss;
import coupledml.engine.select.LossWeights;
import coupledml.engine.select.Method;
import coupledml.engine.select.Options;
import coupledml.engine.select.RidgeGrid;
import coupledml.engine.select.Split;
import coupledml.engine.select.Teachers;
import coupledml.engine.select.Weighted;
import coupledml.math.Iteration;
import coupledml.math.QuasiNewton;
import coupledml.model.predictor.LinearPredictor;
import coupledml.model.predictor.LogisticPredictor;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/**
 * Coupled linear or logistic regression without any matrix, for tables that are too wide for the
 * exact solvers. A gradient solver finds f and g at once, and a pass costs time in proportion to
 * the number of non-zero values.
 *
 * <p>The labeled sample stays on the driver, where a fold can easily be left out. The unlabeled
 * rows are cached in the cluster. A sample of them says little about a wide model, so validation
 * uses them all.
 */
public final class IterativeLearner extends Learner implements AutoCloseable {
  public static final int MAX_UNKNOWNS = 1 << 22;

  /** The default number of folds. It is small because each fold costs passes over all rows. */
  public static final int DEFAULT_FOLDS = 3;

  private static final RidgeGrid GRID =
      new RidgeGrid(
          List.of(0.1, 3.0), List.of(1.0, 30.0), List.of(10.0), List.of(0.3, 3.0, 30.0, 300.0));
  private static final int NARROW = 2048;
  private static final int WIDE_UNLABELED = 4096;
  private static final int ROWS_PER_TASK = 8192;
  private static final Iteration SELECTION = new Iteration(30, 1e-3);

  private final TrainingData data;
  private final DataProfile<UnlabeledSample> profile;
  private final Options options;
  private final Iteration iteration;
  private final Design design;

  private final Rows rows;

  public IterativeLearner(
      TrainingData data,
      DataProfile<UnlabeledSample> profile,
      Options options,
      Iteration iteration,
      boolean classifier) {
    super(classifier ? "logistic" : "linear", profile, classifier);
    this.data = data;
    this.profile = profile;
    this.options = options;
    this.iteration = iteration;
    requireFits(Design.unknowns(profile.layout(), loss.outputs()));
    this.design = new Design(profile, Link.of(task), options.standardize(), true);
    this.rows = new Rows(validationRows(), false, () -> unlabeled(data.examples()));
  }

  /**
   * Plans the profile's samples. A wide table is assumed to be sparse, so its samples are bounded
   * by their stored values and not by the number of features.
   */
  public static ProfilePlan<UnlabeledSample> plan(Layout layout, Folding folding) {
    requireFits(Design.unknowns(layout, 2));
    return layout.xSize() + layout.wSize() <= NARROW
        ? UnlabeledSample.plan(folding, ProfilePlan.sampleLimit(layout))
        : new ProfilePlan<>(
            folding,
            ProfilePlan.MAX_SAMPLE_ROWS,
            () -> new UnlabeledSample(WIDE_UNLABELED, folding.seed()));
  }

  private static void requireFits(long unknowns) {
    if (unknowns > MAX_UNKNOWNS) {
      throw new BadInputException(
          "The model and the teacher have "
              + unknowns
              + " coefficients together, and the limit is "
              + MAX_UNKNOWNS
              + ". Leave out some columns, or hash them into fewer.");
    }
  }

  /**
   * A training set whose sample is on the driver, and whose other rows are in the cluster. Those
   * are cached when a pass first needs them.
   */
  private final class Rows implements AutoCloseable {
    private final SampleRows onDriver;
    private final boolean cachesLabeled;
    private final Supplier<JavaRDD<Example>> rest;
    private @Nullable CachedBlocks cached;

    Rows(SampleRows onDriver, boolean cachesLabeled, Supplier<JavaRDD<Example>> rest) {
      this.onDriver = onDriver;
      this.cachesLabeled = cachesLabeled;
      this.rest = rest;
    }

    /**
     * Returns a solver for the equations without a fold's labels and without the withheld unlabeled
     * rows.
     */
    GradientSolver without(int fold, List<Example> withheld) {
      List<RowBlock> removed = design.pack(withheld);
      boolean local = profile.aggregator().isComplete(Integer.MAX_VALUE);
      List<RowBlock> blocks =
          design.pack(
              cachesLabeled
                  ? List.of()
                  : local ? onDriver.withoutFold(fold) : onDriver.labeled().outsideFold(fold));
      return new GradientSolver(
          design,
          new Preconditioner.Curvatures(
              design.squares(profile.labeledViews(), 1),
              design.squares(profile.unlabeledViews(), 1)),
          onDriver.labeled().outsideFold(fold),
          query -> {
            Equations sum = Equations.over(blocks, design, query);
            if (!removed.isEmpty()) {
              sum = sum.plus(-1, Equations.over(removed, design, query));
            }
            if (cachesLabeled || (!local && query.terms().usesUnlabeled())) {
              if (cached == null) {
                // Each task returns a whole gradient, so it should have enough rows to be worth
                // that traffic.
                long tasks =
                    Math.max(
                        data.context().defaultParallelism(),
                        profile.rows().unlabeled() / ROWS_PER_TASK
                            + profile.rows().labeled() / ROWS_PER_TASK);
                cached =
                    new CachedBlocks(
                        rest.get().coalesce((int) tasks), design, data.aggregationDepth());
              }
              sum = sum.plus(1, cached.evaluate(List.of(query))[0]);
            }
            return sum.penalised(design, query).residual();
          });
    }

    @Override
    public void close() {
      if (cached != null) {
        cached.close();
        cached = null;
      }
    }
  }

  private static JavaRDD<Example> unlabeled(JavaRDD<Example> all) {
    return all.filter(row -> !row.isLabeled());
  }

  /**
   * Returns the unlabeled rows with W shuffled, for the placebo. In hash order neighbouring rows
   * are unrelated, so it is enough to shuffle within each batch.
   */
  private JavaRDD<Example> shuffledUnlabeled() {
    long seed = profile.folding().seed();
    return unlabeled(FrameRows.inHashOrder(data, profile))
        .mapPartitions(part -> Iterators.batches(part, 4096))
        .flatMap(batch -> Example.withShuffledW(batch, seed).iterator());
  }

  @Override
  public List<Candidate> candidates(Method method) {
    return GRID.candidates(method, options, profile);
  }

  @Override
  protected SampleRows validationRows() {
    return SampleRows.of(profile, sample, Integer.MAX_VALUE);
  }

  /**
   * Scores the candidates. A fit starts from another fit of the same fold, because a start that was
   * fitted on all labels would leak the held-out ones.
   */
  @Override
  protected List<List<double[]>> score(List<Candidate> candidates, List<Split> splits) {
    try (Rows shuffled = new Rows(splits.get(0).rows(), false, this::shuffledUnlabeled)) {
      return Split.inTurn(
          splits,
          split -> {
            GradientSolver solver =
                split
                    .rows()
                    .withSameView(() -> rows, () -> shuffled)
                    .without(split.fold(), split.withheld());
            double[][] scores = new double[candidates.size()][];
            for (List<Integer> chain : WarmStarts.chains(candidates)) {
              double[] point = solver.origin();
              for (int c : chain) {
                point = solver.solve(LossWeights.of(candidates.get(c)), point, SELECTION).point();
                scores[c] = split.score(design.student(point));
              }
            }
            return List.of(scores);
          });
    }
  }

  @Override
  protected Optional<Teachers> teachers(Method method) {
    return GlmBaseModels.teachers(design, profile, sample, task);
  }

  @Override
  public Fit fit(List<Weighted> chosen) {
    if (sample.complete()) {
      return fit(chosen, rows.without(Loss.ALL_FOLDS, List.of()));
    }
    rows.close();
    try (Rows all = new Rows(validationRows(), true, data::examples)) {
      return fit(chosen, all.without(Loss.ALL_FOLDS, List.of()));
    }
  }

  private Fit fit(List<Weighted> chosen, GradientSolver solver) {
    List<QuasiNewton.Result> results =
        chosen.stream()
            .map(part -> solver.solve(LossWeights.of(part.candidate()), solver.origin(), iteration))
            .toList();
    double[] blend = Weighted.sum(results.stream().map(QuasiNewton.Result::point).toList(), chosen);
    List<LinearPredictor> f = design.toRaw(blend, false);
    return LinearFit.of(
        design.link().isIdentity() ? f.get(0) : new LogisticPredictor(f),
        f,
        () -> design.toRaw(blend, true),
        chosen,
        profile,
        QuasiNewton.describe(results),
        QuasiNewton.warnings(results, iteration).stream().map(Finding::text).toList());
  }

  @Override
  public void close() {
    rows.close();
  }
}
