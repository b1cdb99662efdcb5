package coupledml.learner.auto;

import coupledml.Finding;
import coupledml.cluster.Tasks;
import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.Folding;
import coupledml.engine.data.LargerSample;
import coupledml.engine.data.ProfilePlan;
import coupledml.engine.data.SampleRows;
import coupledml.engine.data.TrainingData;
import coupledml.engine.data.UnlabeledSample;
import coupledml.engine.select.Candidate;
import coupledml.engine.select.Learner;
import coupledml.engine.select.Loss;
import coupledml.engine.select.Method;
import coupledml.engine.select.Sensitivity;
import coupledml.engine.select.Split;
import coupledml.engine.select.Teachers;
import coupledml.engine.select.Weighted;
import coupledml.engine.stack.Budget;
import coupledml.engine.stack.Stack;
import coupledml.engine.verdict.CovariateShift;
import coupledml.model.predictor.FlooredPredictor;
import coupledml.model.predictor.Predictor;
import coupledml.model.report.ModelPart;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Labels choose the teacher, and unlabeled rows choose the student.
 *
 * <p>The {@link CrossFittedModels} of every fold are Spark tasks on a broadcast of the labeled
 * sample, and so are the students. Validation uses the profile's samples. If those are not all the
 * rows, one more pass draws larger ones for the final fit; {@link #limit} bounds what reaches the
 * driver.
 */
public final class AutoLearner extends Learner {
  private static final int COLUMNS_AT_FULL_SIZE = 40;

  /** A fold's students are judged by its few labels, which cannot tell what more rows would add. */
  private static final int UNLABELED_IN_A_FOLD = 2500;

  private static final int FEW_CLASSES = 4;

  private final TrainingData data;
  private final DataProfile<UnlabeledSample> profile;
  private final AutoSettings settings;
  private final SampleRows rows;
  private final Problem problem;
  private final CrossFittedModels real;
  private final Map<SampleRows.PrivilegedView, CrossFittedModels> byView =
      new EnumMap<>(SampleRows.PrivilegedView.class);
  private final boolean floored;

  public AutoLearner(
      TrainingData data,
      DataProfile<UnlabeledSample> profile,
      AutoSettings settings,
      boolean classifier) {
    super("auto", profile, classifier);
    this.data = data;
    this.profile = profile;
    this.settings = settings;
    this.rows =
        SampleRows.of(profile, sample, Integer.MAX_VALUE).plusRowsWithoutPrivileged(profile);
    boolean selected = CovariateShift.of(profile, sample, List.of()).inPrivileged();
    this.problem = Problem.of(rows, profile.layout(), task, selected, settings);
    // The base models serve every split, also the one that measures the gain on the test rows.
    this.real = new CrossFittedModels(data.context(), problem, withoutTestRows(rows), folds());
    byView.put(rows.privilegedView(), real);
    this.floored = adjustsNumber() && !profile.hasNegativeLabel();
  }

  /** A sample is also bounded by its stored entries, so sparse rows count for what they hold. */
  public static ProfilePlan<UnlabeledSample> plan(Folding folding) {
    return UnlabeledSample.plan(folding, ProfilePlan.MAX_SAMPLE_ROWS);
  }

  /** Whether the model predicts a number that may be floored at zero or follow a trend. */
  private boolean adjustsNumber() {
    return !task.usesLogOdds() && settings.form().allowsAdjustments();
  }

  /** The fit on all labels, and the folds if there are several. */
  private int[] folds() {
    int[] used = sample.usedFolds();
    return IntStream.concat(
            IntStream.of(Loss.ALL_FOLDS),
            Arrays.stream(used).limit(used.length < 2 ? 0 : used.length))
        .toArray();
  }

  @Override
  public List<Candidate> candidates(Method method) {
    return method == Method.DISTILLATION
        ? List.of()
        : List.of(Candidate.of(method, null, null, null));
  }

  @Override
  protected SampleRows validationRows() {
    return rows;
  }

  /**
   * Fewer than other learners watch. With a single candidate the watched rows cannot change the
   * choice, and only decide on a warning, and this learner predicts slowly.
   */
  @Override
  protected int watchedRows() {
    return 250;
  }

  @Override
  public boolean trustsItsTeacher() {
    return true;
  }

  @Override
  protected List<List<double[]>> score(List<Candidate> candidates, List<Split> splits) {
    Split first = splits.get(0);
    CrossFittedModels models =
        byView.computeIfAbsent(
            first.rows().privilegedView(),
            view -> real.withOtherW(first.rows(), first.teacherBudget()));
    models.prepare(candidates.stream().map(Candidate::method).toList());
    int count = candidates.size() * splits.size();
    IntFunction<Split> splitOf = job -> splits.get(job % splits.size());
    List<Distiller.Result> results =
        new Distiller(data.context(), problem)
            .run(
                Tasks.onDriver(
                    count,
                    job ->
                        request(models, candidates.get(job / splits.size()), splitOf.apply(job))),
                first.description());
    return Split.byCandidate(
        Tasks.onDriver(
            count,
            job -> {
              Predictor f = shipped(results.get(job).blend(), inner -> inner);
              return splitOf.apply(job).score(x -> Loss.scores(f, x));
            }),
        splits);
  }

  private Distiller.Request request(CrossFittedModels models, Candidate candidate, Split split) {
    Budget budget = split.studentBudget();
    return Distiller.Request.of(
        problem,
        models.guidance(candidate.method(), split.fold()),
        split.rows(),
        split.fold(),
        budget.choose(unlabeledInAFold(), Integer.MAX_VALUE),
        budget);
  }

  private Predictor shipped(Blend blend, UnaryOperator<Predictor> extended) {
    Predictor f = extended.apply(problem.x().transform().before(blend.predictor()));
    return floored ? new FlooredPredictor(f, 0) : f;
  }

  /** A fit on other rows than validation's, as quick as a fold's. */
  private Predictor briefFit(Method wanted, SampleRows some) {
    boolean teachable =
        Stream.of(some.labeled().rows(), some.unlabeled())
            .allMatch(kind -> kind.stream().anyMatch(row -> row.w() != null));
    Method method = teachable ? wanted : Method.LABELED_ONLY;
    CrossFittedModels models = new CrossFittedModels(data.context(), problem, some, Loss.ALL_FOLDS);
    models.prepare(List.of(method));
    Distiller.Request request =
        Distiller.Request.of(
            problem,
            models.guidance(method, Loss.ALL_FOLDS),
            some,
            Loss.ALL_FOLDS,
            unlabeledInAFold(),
            Budget.BRIEF);
    return shipped(
        new Distiller(data.context(), problem)
            .run(List.of(request), "Testing on the latest labels")
            .get(0)
            .blend(),
        f -> f);
  }

  private int unlabeledInAFold() {
    // Each class has trees of its own, in the teacher and in the students.
    return Math.max(
        UNLABELED_IN_A_FOLD / (task.targetCount() > FEW_CLASSES ? 2 : 1), 2 * sample.size());
  }

  @Override
  protected Optional<Teachers> teachers(Method method) {
    if (whyPrivilegedCannotHelp(profile) != null) {
      return super.teachers(method);
    }
    real.prepare(List.of(method, Method.TWO_STAGE));
    return Optional.of(
        new Teachers(
            byFold(fold -> real.best(method, fold)),
            byFold(real::blind),
            problem
                .x()
                .transform()
                .beside(
                    profile.layout().xSize(), problem.w().transform(), profile.layout().wSize())));
  }

  private Teachers.Stacks byFold(Function<Integer, Stack> stack) {
    return new Teachers.Stacks(
        task,
        Arrays.stream(folds()).boxed().collect(Collectors.toMap(fold -> fold, stack)),
        problem::compressed);
  }

  /** Past 40 columns the rows shrink in proportion, so that their cells stay bounded. */
  private int limit(int most) {
    double stored = sample.rows().stream().mapToInt(Example::stored).average().orElseThrow();
    return (int)
        Math.min(
            most, (double) most * COLUMNS_AT_FULL_SIZE / Math.max(problem.rich().size(), stored));
  }

  @Override
  public Fit fit(List<Weighted> chosen) {
    Method method = chosen.get(0).candidate().method();
    SampleRows from =
        rows.complete() || (sample.complete() && method == Method.LABELED_ONLY)
            ? rows
            : LargerSample.of(
                    data,
                    profile,
                    sample,
                    limit(settings.mostLabeled()),
                    limit(settings.mostUnlabeled()))
                .plusRowsWithoutPrivileged(profile);
    CrossFittedModels models =
        sample.complete()
            ? real
            : new CrossFittedModels(data.context(), problem, from, Loss.ALL_FOLDS);
    models.prepare(List.of(method));
    Distiller.Request request =
        Distiller.Request.of(
            problem,
            models.guidance(method, Loss.ALL_FOLDS),
            from,
            Loss.ALL_FOLDS,
            Integer.MAX_VALUE,
            Budget.FULL);
    Distiller.Result result =
        new Distiller(data.context(), problem).run(List.of(request), "Fitting the students").get(0);
    Blend blend =
        new RowFreeBlend(new Distiller(data.context(), problem), profile, from).of(result.blend());
    Optional<Trend> trend =
        Trend.of(
            profile.layout(), rows, loss, adjustsNumber(), earlier -> briefFit(method, earlier));
    Predictor f =
        shipped(
            blend,
            inner -> trend.map(one -> one.applied(inner, from.labeled().rows())).orElse(inner));
    Map<String, Object> details = details(request, blend);
    List<Finding> warnings =
        from.labeled().size() < 0.9 * limit(settings.mostLabeled()) || from.labeled().complete()
            ? List.of()
            : List.of(
                Finding.text(
                    "The auto learner trained on a sample of "
                        + from.labeled().size()
                        + " of the "
                        + profile.rows().labeled()
                        + " labeled rows. The linear, logistic, forest and neural learners use them"
                        + " all."));
    Fit fit =
        settings
            .form()
            .describe(
                new ModelForm.Description(
                    f,
                    chosen,
                    profile,
                    () ->
                        Sensitivity.of(
                            f, sample, profile.layout().featureNames(), problem.x().pooled()),
                    details,
                    warnings));

    return fit.with(
        trend.map(Trend::backtest).orElse(null),
        !task.usesLogOdds() && profile.folding().folds() > 0
            ? Spread.of(problem, request.unlabeled(), result)
            : null);
  }

  private static Map<String, Object> details(Distiller.Request request, Blend blend) {
    Teacher teacher = request.guidance().teacher();
    Map<String, Object> details = new TreeMap<>();
    ModelPart.TEACHER.put(
        details, teacher == null ? List.of() : Blend.ofViews(teacher.withW()).describe());
    if (teacher != null && teacher.withoutW() != null) {
      ModelPart.TEACHER_WITHOUT_W.put(details, Blend.ofViews(teacher.withoutW()).describe());
    }
    ModelPart.STUDENT.put(details, blend.describe());
    details.put(
        "rowsUsed",
        new TreeMap<>(
            Map.of("labeled", request.labeled().size(), "unlabeled", request.unlabeled().size())));
    return details;
  }
}
