package coupledml.learner.svm;

import coupledml.BadInputException;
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
import coupledml.engine.select.CrossValidation;
import coupledml.engine.select.HeldOutScores;
import coupledml.engine.select.Learner;
import coupledml.engine.select.Method;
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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * SVM+ with a linear decision function. The labeled rows come to the driver in the profile's one
 * pass; unlabeled rows take no part. Its labeled-only baseline is the ordinary SVM.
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

  /** C and γ are tuned where null. The correcting function sees W, and X too if asked. */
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
  private final Map<Candidate, double[]> heldOutDecisions = new HashMap<>();

  public SvmPlusLearner(DataProfile<?> profile, Settings settings) {
    super("svm-plus", profile, true);
    if (loss.outputs() > 2) {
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

  /** Each row's (1, φ), or null without W. */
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
      // With one class the bias is unbounded; its least optimal value stands in.
      return new SlackProgram.Solution(
          Arrays.copyOf(new double[] {rows.get(0).signed()[0]}, features.get(0).length), 0, true);
    }
    return SlackProgram.solve(rows, plus ? candidate.number(GAMMA) : 0);
  }

  @Override
  protected SampleRows validationRows() {
    return new SampleRows(sample, List.of(), false, false);
  }

  @Override
  protected HeldOutScores validate(List<Candidate> candidates, CrossValidation folds) {
    double[][] correcting = correctingFeatures(folds.rows().labeled());
    if (folds.probe() != null) {
      return folds.byFold(
          false,
          fold ->
              candidates.stream()
                  .map(
                      candidate -> {
                        double[] function = solve(candidate, correcting, other -> false).decision();
                        return folds.score(
                            fold, logits(function, calibration(candidate, function)));
                      })
                  .toList());
    }
    List<double[][]> inner =
        Cancellation.inPool(
            () ->
                candidates.parallelStream()
                    .map(candidate -> innerDecisions(candidate, correcting))
                    .toList());
    double[][] heldOut = new double[candidates.size()][sample.size()];
    HeldOutScores scores =
        folds.byFold(
            true,
            fold ->
                IntStream.range(0, candidates.size())
                    .mapToObj(
                        c -> {
                          double[] function =
                              solve(candidates.get(c), correcting, other -> other == fold)
                                  .decision();
                          double[] own = decisions(function);
                          Arrays.stream(sample.inFold(fold))
                              .forEach(row -> heldOut[c][row] = own[row]);
                          Platt platt =
                              sample.folds() > 2
                                  ? Platt.fit(
                                      inner.get(c)[fold % PARTS],
                                      sample,
                                      other -> other % PARTS == fold % PARTS)
                                  : Platt.fit(own, sample, other -> other == fold);
                          return folds.score(fold, logits(function, platt));
                        })
                    .toList());
    for (int c = 0; c < heldOut.length; c++) {
      heldOutDecisions.putIfAbsent(candidates.get(c), heldOut[c]);
    }
    return scores;
  }

  /** For each part of the folds, the other rows' decisions by fits that saw neither them nor it. */
  private double[][] innerDecisions(Candidate candidate, double[][] correcting) {
    int parts = Math.min(PARTS, sample.folds());
    double[][] inner = new double[parts][sample.size()];
    for (int pair = 0; pair < parts * parts && parts > 2; pair++) {
      int a = pair / parts;
      int b = pair % parts;
      double[] all =
          a < b
              ? decisions(
                  solve(candidate, correcting, fold -> fold % PARTS == a || fold % PARTS == b)
                      .decision())
              : new double[0];
      for (int row = 0; row < all.length; row++) {
        int part = sample.foldOf()[row] % PARTS;
        if (part == a || part == b) {
          inner[a + b - part][row] = all[row];
        }
      }
    }
    return inner;
  }

  @Override
  public Fit fit(List<Weighted> chosen) {
    double[][] correcting = correctingFeatures(sample);
    double[] logOdds = new double[features.get(0).length];
    List<String> warnings = new ArrayList<>();
    Map<String, Object> details = new TreeMap<>();
    SvmPredictor single = null;
    for (Weighted part : chosen) {
      SlackProgram.Solution solution = solve(part.candidate(), correcting, fold -> false);
      Platt platt = calibration(part.candidate(), solution.decision());
      Blas.addScaled(
          logOdds, part.weight() * platt.slope(), solution.decision(), 0, logOdds.length);
      logOdds[0] += part.weight() * platt.offset();
      if (!solution.converged() && warnings.isEmpty()) {
        warnings.add(
            "The SVM+ solver did not converge, so the model is its last iterate. Try a smaller C,"
                + " or standardize the columns.");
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
                single.decision().describe(profile.layout().featureSlots())));
      }
    }
    java.util.DoubleSummaryStatistics range = Arrays.stream(decisions(logOdds)).summaryStatistics();
    if (range.getMax() - range.getMin() < CONSTANT_BELOW) {
      warnings.add(
          "The SVM+ model is constant: it gives every row the same probability. "
              + (settings.radial()
                  ? "Try the logistic learner."
                  : "A linear correcting function often does that; set correctingKernel to rbf."));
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

  /** Margins on the training rows are too wide, so held-out ones calibrate where there are any. */
  private Platt calibration(Candidate candidate, double[] function) {
    Platt platt =
        Platt.fit(
            heldOutDecisions.getOrDefault(candidate, decisions(function)), sample, fold -> false);
    return platt.slope() == 0 ? Platt.fit(decisions(function), sample, fold -> false) : platt;
  }

  private Function<RowVector, double[]> logits(double[] function, Platt platt) {
    return x -> new double[] {0, platt.logOdds(Blas.dot(function, standardizer.features(x)))};
  }

  @Override
  protected int probedFifths() {
    return 2;
  }

  private double[] decisions(double[] function) {
    return features.stream().mapToDouble(x -> Blas.dot(function, x)).toArray();
  }
}
