package coupledml.learner.svm;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.Folding;
import coupledml.engine.data.LabeledSample;
import coupledml.engine.data.Layout;
import coupledml.engine.data.ProfilePlan;
import coupledml.engine.data.SampleRows;
import coupledml.engine.data.Standardizer;
import coupledml.engine.data.UnlabeledSample;
import coupledml.engine.select.Candidate;
import coupledml.engine.select.Learner;
import coupledml.engine.select.Loss;
import coupledml.engine.select.Method;
import coupledml.engine.select.Split;
import coupledml.engine.select.Weighted;
import coupledml.learner.glm.LinearFit;
import coupledml.math.Blas;
import coupledml.math.Cancellation;
import coupledml.math.RadialKernel;
import coupledml.math.RowVector;
import coupledml.model.encoding.Cells;
import coupledml.model.predictor.LinearPredictor;
import coupledml.model.predictor.SvmPredictor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * SVM+ with a linear decision function. The profile's one pass brings the labeled rows to the
 * driver, and unlabeled rows are not used. The labeled-only baseline is the ordinary SVM.
 */
public final class SvmPlusLearner extends Learner {
  public static final int MAX_LABELS = 2000;
  public static final int MAX_COLUMNS = 1000;

  private static final String C = "C";
  private static final String GAMMA = "gamma";
  private static final List<Double> GRID = List.of(0.1, 1.0, 10.0);
  private static final int KERNEL_RANK = 256;
  private static final int PARTS = 5;
  private static final double CONSTANT_BELOW = 1e-3;

  /**
   * The settings of SVM+. C and γ are tuned if they are null. The correcting function sees W, and
   * also X if {@code correctorSeesX} is set.
   */
  public record Settings(
      @Nullable Double c,
      @Nullable Double gamma,
      boolean radial,
      boolean correctorSeesX,
      boolean standardize) {}

  private final DataProfile<?> profile;
  private final Settings settings;
  private final Standardizer standardizer;
  private final List<double[]> features;
  private final Map<SampleRows.PrivilegedView, double[][]> correcting = new ConcurrentHashMap<>();
  private final Map<Problem, SlackProgram.Solution> solutions = new ConcurrentHashMap<>();

  /**
   * Everything that a solution depends on. Solutions are cached under this key, because the folds,
   * their calibrations and the final fit need many of the same ones.
   */
  private record Problem(
      Candidate candidate, SampleRows.PrivilegedView view, List<Integer> skippedFolds) {}

  public SvmPlusLearner(DataProfile<?> profile, Settings settings) {
    super("svm-plus", profile, true);
    if (!task.isBinary()) {
      throw new BadInputException(
          "SVM+ takes two classes, but the label "
              + Cells.quote(profile.layout().label())
              + " has more. Use the logistic learner.");
    }
    if (profile.rows().labeled() > MAX_LABELS) {
      throw new BadInputException(
          "SVM+ takes at most "
              + MAX_LABELS
              + " labeled rows, but there are "
              + profile.rows().labeled()
              + ". Use the logistic learner, or keep fewer labels.");
    }
    this.profile = profile;
    this.settings = settings;
    this.standardizer = Standardizer.ofLabeled(profile, settings.standardize());
    this.features = sample.rows().stream().map(row -> standardizer.features(row.x())).toList();
  }

  public static ProfilePlan<UnlabeledSample> plan(Layout layout, Folding folding) {
    layout.requireAtMost(MAX_COLUMNS, "SVM+");
    return new ProfilePlan<>(
        folding, MAX_LABELS, () -> new UnlabeledSample(MAX_LABELS, folding.seed()));
  }

  @Override
  public @Nullable String whyPrivilegedCannotHelp(DataProfile<?> rows) {
    return rows.labeledWeight() == 0 ? "no labeled row has a privileged value" : null;
  }

  @Override
  public boolean learnsFromUnlabeledRows() {
    return false;
  }

  @Override
  public List<Candidate> candidates(Method method) {
    double unit = 1 / profile.meanLabeledWeight();
    Stream<Candidate> costs =
        (settings.c() == null ? GRID.stream().map(c -> c * unit) : Stream.of(settings.c()))
            .map(c -> Candidate.of(method, null, null, null).with(C, c));
    return switch (method) {
      case LABELED_ONLY -> costs.toList();
      case COUPLED ->
          costs
              .flatMap(
                  base ->
                      (settings.gamma() == null ? GRID : List.of(settings.gamma()))
                          .stream().map(gamma -> base.with(GAMMA, gamma)))
              .toList();
      case TWO_STAGE, DISTILLATION -> List.of();
    };
  }

  /**
   * Returns the input (1, φ) of the correcting function for each row, or null for a row without W.
   */
  private double[][] correctingFeatures(LabeledSample rows) {
    int[] withW =
        IntStream.range(0, rows.size()).filter(i -> rows.rows().get(i).w() != null).toArray();
    int from = settings.correctorSeesX() ? 1 : profile.layout().xSize() + 1;
    List<double[]> inputs =
        Arrays.stream(withW)
            .mapToObj(i -> standardizer.richFeatures(rows.rows().get(i)))
            .map(z -> Arrays.copyOfRange(z, from, z.length))
            .toList();
    List<double[]> mapped =
        settings.radial()
            ? List.of(RadialKernel.byMedianDistance(inputs).features(inputs, KERNEL_RANK))
            : inputs;
    double[][] byRow = new double[rows.size()][];
    for (int k = 0; k < withW.length; k++) {
      byRow[withW[k]] =
          DoubleStream.concat(DoubleStream.of(1), Arrays.stream(mapped.get(k))).toArray();
    }
    return byRow;
  }

  private SlackProgram.Solution solve(Candidate candidate, SampleRows rows, IntPredicate skipped) {
    Problem problem =
        new Problem(
            candidate,
            rows.privilegedView(),
            Arrays.stream(sample.usedFolds()).filter(skipped).boxed().toList());
    SlackProgram.Solution known = solutions.get(problem);
    if (known == null) {
      // This avoids computeIfAbsent, which would block other threads for as long as the solver
      // runs.
      known =
          solve(
              candidate,
              correcting.computeIfAbsent(
                  rows.privilegedView(), unused -> correctingFeatures(rows.labeled())),
              skipped);
      solutions.put(problem, known);
    }
    return known;
  }

  private SlackProgram.Solution solve(
      Candidate candidate, double[][] correcting, IntPredicate skipped) {
    boolean plus = candidate.method() == Method.COUPLED;
    List<SlackProgram.Constraint> rows =
        IntStream.range(0, sample.size())
            .filter(i -> !skipped.test(sample.foldOf()[i]))
            .mapToObj(
                i -> {
                  Example row = sample.rows().get(i);
                  return new SlackProgram.Constraint(
                      Arrays.stream(features.get(i))
                          .map(value -> (2 * row.label() - 1) * value)
                          .toArray(),
                      plus ? correcting[i] : null,
                      candidate.number(C) * row.weight());
                })
            .toList();
    if (rows.stream().map(row -> row.signed()[0]).distinct().count() == 1) {
      // With only one class, any large enough bias is optimal, so take the smallest.
      return new SlackProgram.Solution(
          Arrays.copyOf(new double[] {rows.get(0).signed()[0]}, features.get(0).length), 0, true);
    }
    return SlackProgram.solve(rows, plus ? candidate.number(GAMMA) : 0);
  }

  @Override
  protected SampleRows validationRows() {
    return new SampleRows(sample, List.of(), false);
  }

  @Override
  protected List<List<double[]>> score(List<Candidate> candidates, List<Split> splits) {
    return Cancellation.inPool(
        () ->
            candidates.parallelStream()
                .map(
                    candidate ->
                        splits.stream()
                            .map(split -> split.score(logits(candidate, split)))
                            .toList())
                .toList());
  }

  private Function<RowVector, double[]> logits(Candidate candidate, Split split) {
    int fold = split.fold();
    double[] function = solve(candidate, split.rows(), other -> other == fold).decision();
    Platt platt;
    if (fold == Loss.ALL_FOLDS) {
      platt = calibration(candidate, function);
    } else if (sample.folds() > 2) {
      // The held-out fold's labels must not influence the Platt scaling either.
      IntPredicate skipped = other -> other % PARTS == fold % PARTS;
      platt = Platt.fit(heldOutDecisions(candidate, split.rows(), skipped, PARTS), sample, skipped);
    } else {
      platt = Platt.fit(decisions(function), sample, other -> other == fold);
    }
    return x -> new double[] {0, platt.logOdds(Blas.dot(function, standardizer.features(x)))};
  }

  /**
   * Returns held-out decision values for the rows outside the skipped folds. The folds are grouped
   * into {@code parts} parts, and each row is scored by a fit that saw neither its own part nor the
   * skipped folds.
   */
  private double[] heldOutDecisions(
      Candidate candidate, SampleRows rows, IntPredicate skipped, int parts) {
    double[] heldOut = new double[sample.size()];
    for (int fold : Arrays.stream(sample.usedFolds()).filter(skipped.negate()).toArray()) {
      double[] function =
          solve(candidate, rows, skipped.or(other -> other % parts == fold % parts)).decision();
      Arrays.stream(sample.inFold(fold))
          .forEach(row -> heldOut[row] = Blas.dot(function, features.get(row)));
    }
    return heldOut;
  }

  @Override
  public Fit fit(List<Weighted> chosen) {

    double[] logOdds = new double[features.get(0).length];
    List<Finding> warnings = new ArrayList<>();
    Map<String, Object> details = new TreeMap<>();
    SvmPredictor single = null;
    for (Weighted part : chosen) {
      SlackProgram.Solution solution = solve(part.candidate(), validationRows(), fold -> false);
      Platt platt = calibration(part.candidate(), solution.decision());
      Blas.addScaled(
          logOdds, part.weight() * platt.slope(), solution.decision(), 0, logOdds.length);
      logOdds[0] += part.weight() * platt.offset();
      if (!solution.converged() && warnings.isEmpty()) {
        warnings.add(
            Finding.text(
                "The SVM+ solver did not converge, so the model is its last iterate. Try a smaller"
                    + " C, or standardize the columns."));
      }
      if (chosen.size() == 1) {
        single =
            new SvmPredictor(
                standardizer.toRaw(solution.decision(), 0), platt.slope(), platt.offset());
        details.putAll(
            Map.of(
                "objective",
                solution.objective(),
                "decision",
                single.decision().describe(profile.layout().featureNames())));
      }
    }
    java.util.DoubleSummaryStatistics range = Arrays.stream(decisions(logOdds)).summaryStatistics();
    if (range.getMax() - range.getMin() < CONSTANT_BELOW) {
      warnings.add(
          Finding.text(
              "The SVM+ model is constant: it gives every row the same probability. "
                  + (settings.radial()
                      ? "Try the logistic learner."
                      : "A linear correcting function often does that; set correctingKernel to"
                          + " rbf.")));
    }
    LinearPredictor f = standardizer.toRaw(logOdds, 0);
    return LinearFit.of(
        single != null ? single : new SvmPredictor(f, 1, 0),
        List.of(f),
        List::of,
        chosen,
        profile,
        details,
        warnings);
  }

  /**
   * Fits the final Platt scaling. Margins on the training rows are too wide, so it uses held-out
   * ones, unless there are none or they carry no signal.
   */
  private Platt calibration(Candidate candidate, double[] function) {
    Platt platt =
        Platt.fit(
            sample.foldsInUse() < 2
                ? decisions(function)
                : heldOutDecisions(candidate, validationRows(), fold -> false, sample.folds()),
            sample,
            fold -> false);
    return platt.slope() == 0 ? Platt.fit(decisions(function), sample, fold -> false) : platt;
  }

  @Override
  protected int testFifths() {
    return 2;
  }

  private double[] decisions(double[] function) {
    return features.stream().mapToDouble(x -> Blas.dot(function, x)).toArray();
  }
}
