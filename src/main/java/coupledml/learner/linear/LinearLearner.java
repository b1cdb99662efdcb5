package coupledml.learner.linear;

import static java.util.Objects.requireNonNull;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Folding;
import coupledml.engine.data.Layout;
import coupledml.engine.data.ProfilePlan;
import coupledml.engine.data.SampleRows;
import coupledml.engine.data.Standardizer;
import coupledml.engine.select.Candidate;
import coupledml.engine.select.Extrapolation;
import coupledml.engine.select.HeldOutScores;
import coupledml.engine.select.Learner;
import coupledml.engine.select.Loss;
import coupledml.engine.select.Method;
import coupledml.engine.select.Options;
import coupledml.engine.select.RidgeGrid;
import coupledml.engine.select.Split;
import coupledml.engine.select.Teachers;
import coupledml.engine.select.Weighted;
import coupledml.learner.glm.LinearFit;
import coupledml.math.Blas;
import coupledml.math.Matrices;
import coupledml.math.RowVector;
import coupledml.model.predictor.LinearPredictor;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Coupled ridge regression. The profile is its only pass over the rows. Every candidate, fold and
 * baseline, and the placebo, is solved from the profile's moments on the driver's cores.
 */
public final class LinearLearner extends Learner {
  /** The most features of X and W together, after encoding. */
  public static final int MAX_COLUMNS = 2048;

  // Past this size, the matrices of many folds at once would crowd the driver's heap.
  private static final int PARALLEL_COLUMNS = 1024;
  private static final int TEACHER_LABELS = 500;
  private static final List<Double> PENALTIES = List.of(0.01, 3.0, 30.0, 300.0);
  private static final RidgeGrid GRID =
      new RidgeGrid(
          List.of(0.003, 0.03, 0.3, 3.0, 1e4),
          PENALTIES,
          PENALTIES,
          List.of(0.01, 1.0, 3.0, 10.0, 30.0, 100.0, 300.0, 1000.0));

  private final DataProfile<MomentAggregator> profile;
  private final Options options;
  private final @Nullable Double nu;
  private final Standardizer standardizer;
  private final FoldedMoments moments;
  // The coefficients of each fit so far.
  private final Map<Split.Key, double[]> coefficients = new ConcurrentHashMap<>();

  // The Gram matrix of each fold, kept only if the sample lacks some labeled rows.
  private final Map<Integer, double[][]> foldGrams = new ConcurrentHashMap<>();

  /**
   * Creates the learner.
   *
   * @param nu if not null, the coupled method takes the constrained form with this bound, and α_g
   *     must be fixed
   */
  public LinearLearner(
      DataProfile<MomentAggregator> profile, Options options, @Nullable Double nu) {
    super("linear", profile, false);
    this.profile = profile;
    this.options = options;
    this.nu = nu;
    this.standardizer = Standardizer.of(profile, options.standardize());
    this.moments = new FoldedMoments(profile, sample, standardizer, false);
  }

  /**
   * Plans what the profile must gather. It refuses a table with too many features before any pass
   * is spent on it.
   */
  public static ProfilePlan<MomentAggregator> plan(Layout layout, Folding folding) {
    int xSize = layout.xSize();
    int wSize = layout.wSize();
    layout.requireAtMost(MAX_COLUMNS, "the exact linear solver");
    return ProfilePlan.of(
        layout, folding, () -> new MomentAggregator(xSize, wSize, folding.folds(), folding.seed()));
  }

  @Override
  public List<Candidate> candidates(Method method) {
    if (method != Method.COUPLED || nu == null) {
      return GRID.candidates(method, options, profile);
    }
    double bound = nu;
    Constraint.requireReachable(moments.total(), bound);
    return GRID.candidates(Method.LABELED_ONLY, options, profile).stream()
        .map(
            ridge ->
                Candidate.of(method, null, ridge.alphaF(), options.alphaG())
                    .with(Constraint.NU, bound))
        .toList();
  }

  @Override
  protected SampleRows validationRows() {
    return new SampleRows(sample, List.of(), false);
  }

  @Override
  protected List<List<double[]>> score(List<Candidate> candidates, List<Split> splits) {
    SampleRows rows = splits.get(0).rows();
    FoldedMoments source =
        rows.withSameView(
            () -> moments, () -> new FoldedMoments(profile, rows.labeled(), standardizer, true));
    Function<Split, List<double[]>> scoreAll =
        split -> {
          double[][] students = students(training(source, split), candidates);
          for (int c = 0; c < students.length; c++) {
            coefficients.put(split.key(candidates.get(c)), students[c]);
          }
          return scores(students, split.scored());
        };
    return source.total().q() <= PARALLEL_COLUMNS
        ? Split.inParallel(splits, scoreAll)
        : Split.inTurn(splits, scoreAll);
  }

  /**
   * Returns the Gram matrices of a split's training rows, by subtracting the rows that it leaves
   * out from the total.
   */
  private Grams training(FoldedMoments source, Split split) {
    Grams grams = source.total();
    if (split.fold() != Loss.ALL_FOLDS) {
      Grams own = source.fold(split.fold());
      if (!sample.complete()) {
        foldGrams.putIfAbsent(split.fold(), own.labeled());
      }
      grams = grams.plusLabeled(-1, own);
    }
    return split.withheld().isEmpty()
        ? grams
        : grams.withoutUnlabeled(
            RidgePairs.gram(split.withheld(), standardizer, profile.layout().xSize()));
  }

  /**
   * Adds each fit's errors and variance over all rows, which for a linear f follow from the
   * moments.
   */
  @Override
  protected HeldOutScores overAllRows(
      HeldOutScores sampled, List<Candidate> candidates, List<Split> folds) {
    BiFunction<Candidate, Split, double[]> student =
        (candidate, split) -> requireNonNull(coefficients.get(split.key(candidate)));
    double[][][] products = new double[sample.folds()][candidates.size()][candidates.size()];
    for (Split split : sample.complete() ? List.<Split>of() : folds) {
      products[split.fold()] =
          errorProducts(
              requireNonNull(foldGrams.get(split.fold())),
              candidates.stream()
                  .map(candidate -> student.apply(candidate, split))
                  .toArray(double[][]::new));
    }
    List<List<double[]>> fits =
        candidates.stream()
            .map(candidate -> folds.stream().map(split -> student.apply(candidate, split)).toList())
            .toList();
    Function<double[][], Extrapolation.Fits> over =
        gram ->
            new Extrapolation.Fits(
                fits,
                beta ->
                    Arrays.stream(Matrices.times(gram, beta, beta.length))
                        .map(sum -> sum / gram[0][0])
                        .toArray());
    Grams all = moments.total();
    return new HeldOutScores(
        sampled.scores(),
        sample.complete() ? null : products,
        all.unlabeled()[0][0] > 0
            ? Extrapolation.of(over.apply(all.labeled()), over.apply(all.unlabeled()))
            : null);
  }

  private List<double[]> scores(double[][] students, List<RowVector> rows) {
    List<double[]> inputs = rows.stream().map(standardizer::features).toList();
    return Arrays.stream(students)
        .map(
            beta ->
                inputs.stream()
                    .mapToDouble(x -> standardizer.labelMean() + Blas.dot(x, beta))
                    .toArray())
        .toList();
  }

  @Override
  protected Optional<Teachers> teachers(Method method) {
    Layout layout = profile.layout();
    return Teachers.of(
        new RidgeBaseModels(standardizer, layout.xSize()),
        sample,
        TEACHER_LABELS + 3 * (layout.xSize() + layout.wSize()),
        task,
        profile.folding().seed());
  }

  @Override
  protected int testFifths() {
    return 5;
  }

  private static double[][] students(Grams grams, List<Candidate> candidates) {
    Map<Candidate, List<Integer>> sharingWork =
        IntStream.range(0, candidates.size())
            .boxed()
            .collect(Collectors.groupingBy(c -> withoutAlphaF(candidates.get(c))));
    double[][] students = new double[candidates.size()][];
    sharingWork.forEach(
        (shared, members) -> {
          StudentSystem system = StudentSystem.of(grams, shared);
          members.forEach(
              c -> students[c] = system.student(requireNonNull(candidates.get(c).alphaF())));
        });
    return students;
  }

  private static Candidate withoutAlphaF(Candidate candidate) {
    return new Candidate(
        candidate.method(), candidate.lambda(), null, candidate.alphaG(), candidate.settings());
  }

  /**
   * Returns the sum over the rows of the product of each two fits' errors. An error is a linear
   * function of (1, X, Y), so these sums follow from the Gram matrix.
   */
  private static double[][] errorProducts(double[][] gram, double[][] students) {
    int size = gram.length;
    double[][] errors = new double[students.length][];
    for (int c = 0; c < errors.length; c++) {
      errors[c] = Arrays.copyOf(students[c], size);
      errors[c][size - 1] = -1;
    }
    return Arrays.stream(errors)
        .map(error -> Matrices.times(errors, Matrices.times(gram, error, size), errors.length))
        .toArray(double[][]::new);
  }

  @Override
  public Fit fit(List<Weighted> chosen) {
    Grams grams = moments.total();
    List<Weighted> resolved =
        chosen.stream()
            .map(part -> new Weighted(withMultiplier(part.candidate()), part.weight()))
            .toList();
    double[][] students = students(grams, resolved.stream().map(Weighted::candidate).toList());
    double[] beta = Weighted.sum(List.of(students), resolved);
    LinearPredictor f = standardizer.toRaw(beta, standardizer.labelMean());
    Candidate first = resolved.get(0).candidate();
    Supplier<List<LinearPredictor>> teacher =
        () ->
            List.of(
                standardizer.toRaw(
                    new CoupledSystem(
                            grams, requireNonNull(first.lambda()), requireNonNull(first.alphaG()))
                        .teacher(beta),
                    standardizer.labelMean()));
    return LinearFit.of(f, List.of(f), teacher, resolved, profile, Map.of(), List.of());
  }

  private Candidate withMultiplier(Candidate candidate) {
    if (!candidate.settings().containsKey(Constraint.NU)) {
      return candidate;
    }
    return candidate.withLambda(
        Constraint.lambdaFor(
            moments.total(),
            candidate.number(Constraint.NU),
            requireNonNull(candidate.alphaF()),
            requireNonNull(candidate.alphaG())));
  }
}
