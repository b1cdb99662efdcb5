package coupledml.learner.logistic;

import static java.util.Objects.requireNonNull;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.Option;
import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Folding;
import coupledml.engine.data.Layout;
import coupledml.engine.data.ProfilePlan;
import coupledml.engine.data.SampleRows;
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
import coupledml.learner.glm.CachedBlocks;
import coupledml.learner.glm.Design;
import coupledml.learner.glm.GlmBaseModels;
import coupledml.learner.glm.LinearFit;
import coupledml.learner.glm.Link;
import coupledml.learner.glm.Query;
import coupledml.learner.glm.WarmStarts;
import coupledml.math.Blas;
import coupledml.math.Cancellation;
import coupledml.math.ColumnStats;
import coupledml.math.Iteration;
import coupledml.math.LuFactor;
import coupledml.math.RowVector;
import coupledml.model.predictor.LinearPredictor;
import coupledml.model.predictor.LogisticPredictor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;

/**
 * Coupled logistic regression. With CE the cross-entropy, f minimises Σ_labeled CE(Y, f) +
 * Σ_unlabeled CE(g, f) + α_f‖β‖²/2, while g minimises Σ_unlabeled CE(f, g) + λ Σ_labeled CE(Y, g) +
 * α_g‖γ‖²/2. The solution is the fixed point at which each is the best given the other.
 *
 * <p>Candidates are selected on the driver, on the profile's samples. If those are not the whole
 * table, the chosen candidates are then refined together on all rows, which are cached. That takes
 * about six passes.
 */
public final class LogisticLearner extends Learner {
  /** The most coefficients of f and g together that Newton's method takes. */
  public static final int MAX_UNKNOWNS = 2048;

  private static final RidgeGrid GRID =
      new RidgeGrid(
          List.of(0.003, 0.03, 0.3, 3.0, 100.0),
          List.of(0.3, 10.0),
          List.of(1.0, 10.0),
          List.of(0.1, 1.0, 3.0, 10.0, 30.0, 100.0));

  private static final double SELECTION_TOLERANCE = 1e-3;
  private static final int SELECTION_PASSES = 100;
  private static final double SELECTION_WORK = 5e7;
  private static final int FEWEST_SELECTION_ROWS = 3000;
  private static final double SLOWEST_SHRINK_ON_ALL_ROWS = 0.6;
  private static final double HUGE_COEFFICIENT = 15;

  private final DataProfile<UnlabeledSample> profile;
  private final Options options;
  private final Iteration iteration;
  private final Function<Design, CachedBlocks> allRows;
  private final Design design;
  // Each candidate's solution with no fold held out. A fold's fit is one Newton step from it.
  private final Map<Split.Key, double[]> solutions = new ConcurrentHashMap<>();

  /**
   * Creates the learner.
   *
   * @param allRows caches the whole table; it is called only if the profile's samples are not all
   *     the rows
   */
  public LogisticLearner(
      DataProfile<UnlabeledSample> profile,
      Options options,
      Iteration iteration,
      Function<Design, CachedBlocks> allRows) {
    super("logistic", profile, true);
    this.profile = profile;
    this.options = options;
    this.iteration = iteration;
    this.allRows = allRows;
    this.design = new Design(profile, Link.ofClasses(loss.outputs()), options.standardize(), false);
    requireFits(design.unknowns());
  }

  public static ProfilePlan<UnlabeledSample> plan(Layout layout, Folding folding) {
    requireFits(Design.unknowns(layout, 2));
    return UnlabeledSample.plan(folding, ProfilePlan.sampleLimit(layout));
  }

  private static void requireFits(long unknowns) {
    if (unknowns > MAX_UNKNOWNS) {
      throw new BadInputException(
          "The model and the teacher have "
              + unknowns
              + " coefficients together, and the limit of the logistic learner's exact solver is "
              + MAX_UNKNOWNS
              + ". Set solver to auto or iterative.");
    }
  }

  @Override
  public List<Candidate> candidates(Method method) {
    return GRID.candidates(method, options, profile);
  }

  /**
   * Returns the sample for selection. A row costs the square of the number of coefficients, so a
   * wider table gets fewer unlabeled rows.
   */
  @Override
  protected SampleRows validationRows() {
    return SampleRows.of(
        profile,
        sample,
        (int)
            Math.max(
                FEWEST_SELECTION_ROWS,
                SELECTION_WORK / Math.pow(design.link().scores() * design.q(), 2)));
  }

  @Override
  protected List<List<double[]>> score(List<Candidate> candidates, List<Split> splits) {
    SampleRows rows = splits.get(0).rows();
    SampleProblem problem = new SampleProblem(design, rows);
    Map<Integer, List<double[]>> scores = new ConcurrentSkipListMap<>();
    Cancellation.forEach(
        WarmStarts.chains(candidates),
        chain -> {
          double[] point = new double[design.unknowns()];
          for (int c : chain) {
            Candidate candidate = candidates.get(c);
            LossWeights terms = LossWeights.of(candidate);
            Split.Key key = new Split.Key(candidate, rows.variant(), Loss.ALL_FOLDS);
            double[] start = splits.get(0).withheld().isEmpty() ? point : startOr(point, candidate);
            point =
                solutions.containsKey(key)
                    ? solutions.get(key)
                    : problem
                        .solve(terms, start, new Iteration(SELECTION_PASSES, SELECTION_TOLERANCE))
                        .solution();
            solutions.put(key, point);
            scores.put(c, problem.logits(terms, point, splits));
          }
        });
    return List.copyOf(scores.values());
  }

  /**
   * Returns the candidate's solution from validation if there is one, because it is a good start on
   * similar rows.
   */
  private double[] startOr(double[] otherwise, Candidate candidate) {
    return solutions.getOrDefault(
        new Split.Key(candidate, SampleRows.Variant.REAL, Loss.ALL_FOLDS), otherwise);
  }

  @Override
  protected Optional<Teachers> teachers(Method method) {
    return GlmBaseModels.teachers(design, profile, sample, task);
  }

  @Override
  protected int testFifths() {
    return 2;
  }

  @Override
  public Fit fit(List<Weighted> chosen) {
    SampleRows rows = SampleRows.of(profile, sample, Integer.MAX_VALUE);
    SampleProblem problem = new SampleProblem(design, rows);
    Iteration onSample =
        rows.complete() ? iteration : new Iteration(SELECTION_PASSES, SELECTION_TOLERANCE);
    List<Newton> solvers =
        chosen.parallelStream()
            .map(
                part -> {
                  LossWeights terms = LossWeights.of(part.candidate());
                  Newton solved =
                      problem.solve(
                          terms,
                          startOr(new double[design.unknowns()], part.candidate()),
                          onSample);
                  if (rows.complete()) {
                    return solved;
                  }
                  LuFactor jacobian =
                      new LuFactor(
                          requireNonNull(
                              problem.at(new Query(terms, solved.solution(), true)).jacobian()));
                  return new Newton(
                      design,
                      terms,
                      solved.solution(),
                      jacobian,
                      SLOWEST_SHRINK_ON_ALL_ROWS,
                      iteration);
                })
            .toList();
    int passes = 0;
    if (!rows.complete()) {
      try (CachedBlocks blocks = allRows.apply(design)) {
        passes = Newton.run(solvers, blocks::evaluate);
      }
    }
    double[] blend = Weighted.sum(solvers.stream().map(Newton::solution).toList(), chosen);
    boolean converged = solvers.stream().allMatch(Newton::converged);
    List<Finding> warnings = new ArrayList<>();
    if (!converged) {
      warnings.add(Finding.text(iteration.notConverged("Newton's method")));
    }
    if (Blas.maxAbs(Arrays.copyOf(blend, design.gammaAt(0))) > HUGE_COEFFICIENT
        && profile.labelCounts().size() == loss.outputs()) {
      warnings.add(
          Finding.of(
              "Some coefficients are huge, which suggests that the classes are separable in the"
                  + " labeled rows. The probabilities are then overconfident. Raise %s.",
              Option.ALPHA_F.withParam()));
    }
    List<LinearPredictor> f = design.toRaw(blend, false);
    if (f.size() == 1 && interceptDecides(f.get(0))) {
      warnings.add(
          Finding.of(
              "The probabilities hardly vary, because held-out labels favoured a heavy penalty."
                  + " That gives the best Brier score, but the predicted class then depends mostly"
                  + " on which class happened to have more labels. If you need predicted classes,"
                  + " lower %s.",
              Option.ALPHA_F.withParam()));
    }
    return LinearFit.of(
        new LogisticPredictor(f),
        f,
        () -> design.toRaw(blend, true),
        chosen,
        profile,
        new TreeMap<>(Map.of("solver", "normal", "converged", converged, "passes", passes)),
        warnings);
  }

  /**
   * Returns whether tuning has left the model so flat that noise in its intercept decides the
   * predicted classes. That is so if the log odds neither vary nor differ from 0 by much more than
   * the intercept's standard error.
   */
  private boolean interceptDecides(LinearPredictor logOdds) {
    ColumnStats stats = new ColumnStats(1);
    sample.rows().forEach(row -> stats.add(RowVector.dense(logOdds.value(row.x())), row.weight()));
    double error = 2 / Math.sqrt(profile.labels().effectiveRows());
    return options.alphaF() == null
        && Math.sqrt(stats.variance(0)) < 1.5 * error
        && Math.abs(stats.mean(0)) < 3 * error;
  }
}
