package coupledml.learner.auto;

import static java.util.Objects.requireNonNull;

import coupledml.Finding;
import coupledml.cluster.Tasks;
import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.Folding;
import coupledml.engine.data.LabelRange;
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
import coupledml.model.predictor.Fence;
import coupledml.model.predictor.Predictor;
import coupledml.model.report.DaysBetween;
import coupledml.model.report.ModelPart;
import coupledml.model.report.Section;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The auto learner. The labels decide how base models are stacked into a teacher, and the teacher's
 * predictions on unlabeled rows decide how students are blended into the model.
 *
 * <p>Each fit of the {@link CrossFittedModels} and of a student is a Spark task on a broadcast
 * sample. Validation uses the samples that the profile drew. If those are not the whole table, one
 * more pass draws larger samples for the final fit, and {@link #limit} bounds their size on the
 * driver.
 */
public final class AutoLearner extends Learner {
  private static final int COLUMNS_AT_FULL_SIZE = 40;

  /**
   * A fold's students are judged by only a few labels, which could not detect what more rows would
   * add.
   */
  private static final int UNLABELED_IN_A_FOLD = 2500;

  private static final int FEW_CLASSES = 4;

  /**
   * Marks a candidate that stands for the blend itself, and not for the additive model that
   * imitates it.
   */
  private static final String FULL_BLEND = "fullBlend";

  private final TrainingData data;
  private final DataProfile<UnlabeledSample> profile;
  private final AutoSettings settings;
  private final SampleRows rows;
  private final Problem problem;
  private final CrossFittedModels real;
  private final Map<SampleRows.PrivilegedView, CrossFittedModels> byView =
      new EnumMap<>(SampleRows.PrivilegedView.class);
  private final LabelRange limits;
  private final @Nullable AdditiveStudent additive;

  /**
   * The blends that additive models were fitted to. They are kept so that they can be scored
   * without being fitted again.
   */
  private final Map<Split.Key, Predictor> copiedBlends = new HashMap<>();

  public AutoLearner(
      TrainingData data,
      DataProfile<UnlabeledSample> profile,
      AutoSettings settings,
      boolean classifier) {
    super(settings.additive() == null ? "auto" : AdditiveSettings.NAME, profile, classifier);
    this.additive =
        settings.additive() == null
            ? null
            : new AdditiveStudent(profile, task, settings.additive(), settings.seed());
    this.data = data;
    this.profile = profile;
    this.settings = settings;
    this.rows =
        SampleRows.of(profile, sample, Integer.MAX_VALUE).plusRowsWithoutPrivileged(profile);
    boolean selected = CovariateShift.of(profile, sample, List.of()).inPrivileged();
    this.problem = Problem.of(rows, profile.layout(), task, selected, settings);
    // All splits share these base models, so they must not see the rows on which the gain is
    // measured.
    this.real = new CrossFittedModels(data.context(), problem, withoutTestRows(rows), folds());
    byView.put(rows.privilegedView(), real);
    this.limits = adjustsNumber() ? labelRange() : LabelRange.ANY;
  }

  /**
   * Plans the profile's samples. They are bounded by their stored values and not by the number of
   * features, so a wide sparse table still gets many rows.
   */
  public static ProfilePlan<UnlabeledSample> plan(Folding folding) {
    return UnlabeledSample.plan(folding, ProfilePlan.MAX_SAMPLE_ROWS);
  }

  /**
   * Returns whether the model predicts a number that may be clipped to its label's range, or may
   * continue a trend.
   */
  private boolean adjustsNumber() {
    return !task.usesLogOdds() && settings.form().allowsAdjustments();
  }

  /**
   * Returns {@link Loss#ALL_FOLDS}, followed by the folds that hold rows if there are at least two.
   */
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
   * Returns fewer rows than other learners use to check for extrapolation, because this learner
   * predicts slowly. It also has only one candidate, so the check has no choice to make and can
   * only lead to a warning.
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
  public Optional<Candidate> fullBlendOf(Candidate candidate) {
    return additive == null ? Optional.empty() : Optional.of(candidate.with(FULL_BLEND, 1));
  }

  @Override
  public List<Fence> fences() {
    return additive == null ? super.fences() : additive.fences();
  }

  @Override
  protected List<List<double[]>> score(List<Candidate> candidates, List<Split> splits) {
    List<Job> jobs =
        candidates.stream()
            .flatMap(candidate -> splits.stream().map(split -> new Job(candidate, split)))
            .toList();
    List<Predictor> blends = blends(jobs);
    return Split.byCandidate(
        Tasks.onDriver(
            jobs.size(),
            job -> {
              Predictor f = model(jobs.get(job), blends.get(job));
              return jobs.get(job).split.scoreInBlocks(f);
            }),
        splits);
  }

  /** One candidate on one split. */
  private record Job(Candidate candidate, Split split) {
    /**
     * Returns the key of this job's blend. It is the same for an additive model and for the blend
     * that it imitates.
     */
    Split.Key blendKey() {
      return split.key(Candidate.of(candidate.method(), null, null, null));
    }
  }

  /** Fits the blend of each job. The jobs' splits must differ only in their folds. */
  private List<Predictor> blends(List<Job> jobs) {
    if (jobs.stream().map(Job::blendKey).allMatch(copiedBlends::containsKey)) {
      return jobs.stream().map(job -> requireNonNull(copiedBlends.get(job.blendKey()))).toList();
    }
    Split first = jobs.get(0).split;
    CrossFittedModels models =
        byView.computeIfAbsent(
            first.rows().privilegedView(),
            view -> real.withOtherW(first.rows(), first.teacherBudget()));
    models.prepare(jobs.stream().map(job -> job.candidate.method()).distinct().toList());
    List<Distiller.Result> results =
        new Distiller(data.context(), problem)
            .run(
                Tasks.onDriver(
                    jobs.size(),
                    job -> request(models, jobs.get(job).candidate, jobs.get(job).split)),
                first.description());
    List<Predictor> blends =
        Tasks.onDriver(jobs.size(), job -> limits.clipped(ofX(results.get(job).blend())));
    if (additive != null && models == real) {
      IntStream.range(0, jobs.size())
          .forEach(job -> copiedBlends.put(jobs.get(job).blendKey(), blends.get(job)));
    }
    return blends;
  }

  private Predictor model(Job job, Predictor blend) {
    if (additive == null || job.candidate.settings().containsKey(FULL_BLEND)) {
      return blend;
    }
    // The labeled-only fit is cached once for all variants of a split, so it must use rows that are
    // valid for all of them.
    SampleRows inputs =
        job.candidate.method() == Method.LABELED_ONLY ? withoutTestRows(rows) : job.split.rows();
    return limits.clipped(
        additive.copyOf(blend, inputs, job.split.fold(), job.split.studentBudget()));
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

  /** Returns the blend as a function of X. The blend itself takes compressed rows. */
  private Predictor ofX(Blend blend) {
    return problem.x().transform().before(blend.predictor());
  }

  /**
   * Fits the model on other rows, with as little work as a fold's fit. The backtest on the latest
   * labels uses this.
   */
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
    Predictor blend =
        limits.clipped(
            ofX(
                new Distiller(data.context(), problem)
                    .run(List.of(request), "Testing on the latest labels")
                    .get(0)
                    .blend()));
    return additive == null
        ? blend
        : limits.clipped(additive.copyOf(blend, some, Loss.ALL_FOLDS, Budget.BRIEF));
  }

  private int unlabeledInAFold() {
    // Each class has trees of its own, in the teacher and in the students, so many classes get
    // fewer rows.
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
            problem.w().after(problem.x().transform(), profile.layout())));
  }

  private Teachers.Stacks byFold(Function<Integer, Stack> stack) {
    return new Teachers.Stacks(
        task,
        Arrays.stream(folds()).boxed().collect(Collectors.toMap(fold -> fold, stack)),
        problem::compressed);
  }

  /**
   * Scales down a limit on rows for a table of more than 40 columns, so that the number of values
   * stays bounded.
   */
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
    Optional<Trend> trend =
        Trend.of(
            profile.layout(),
            rows,
            loss,
            adjustsNumber() && additive == null,
            earlier -> briefFit(method, earlier));
    Map<String, Object> details = details(request);
    List<Finding> warnings = new ArrayList<>(sampleWarnings(from));
    Predictor f;
    if (additive == null) {
      CopyInputs inputs = CopyInputs.ofFinalFit(problem, profile, from);
      Blend rowFree =
          new RowFreeBlend(new Distiller(data.context(), problem), inputs).of(result.blend());
      Blend blend =
          BlendPruning.of(
              rowFree, task, inputs.rows().stream().map(Example::x).toList(), request.labeled());
      Predictor inner = ofX(blend);
      f = limits.clipped(trend.map(one -> one.applied(inner, from.labeled().rows())).orElse(inner));
      ModelPart.STUDENT.put(details, blend.describe());
    } else {
      f =
          limits.clipped(
              additive.copyOf(
                  limits.clipped(ofX(result.blend())), from, Loss.ALL_FOLDS, Budget.FULL));
      additive.describe(details);
      warnings.addAll(additive.warnings(f, rows));
    }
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

  private List<Finding> sampleWarnings(SampleRows from) {
    return from.labeled().size() < 0.9 * limit(settings.mostLabeled()) || from.labeled().complete()
        ? List.of()
        : List.of(
            Finding.of(
                "The %s learner trained on a sample of %s of the %s labeled rows. The linear,"
                    + " logistic, forest and neural learners use them all.",
                name(), from.labeled().size(), profile.rows().labeled()));
  }

  private Map<String, Object> details(Distiller.Request request) {
    Teacher teacher = request.guidance().teacher();
    Map<String, Object> details = new TreeMap<>();
    ModelPart.TEACHER.put(
        details, teacher == null ? List.of() : Blend.ofViews(teacher.withW()).describe());
    if (teacher != null && teacher.withoutW() != null) {
      ModelPart.TEACHER_WITHOUT_W.put(details, Blend.ofViews(teacher.withoutW()).describe());
    }
    List<DaysBetween> differences =
        Stream.of(problem.x(), problem.w().compression())
            .flatMap(view -> view.differences().stream())
            .map(pair -> new DaysBetween(pair.first().column(), pair.second().column()))
            .toList();
    if (limits == LabelRange.SHARE) {
      Section.LABEL_IS_SHARE.put(details, true);
    }
    if (!differences.isEmpty()) {
      DaysBetween.SECTION.put(details, differences);
    }
    details.put(
        "rowsUsed",
        new TreeMap<>(
            Map.of("labeled", request.labeled().size(), "unlabeled", request.unlabeled().size())));
    return details;
  }
}
