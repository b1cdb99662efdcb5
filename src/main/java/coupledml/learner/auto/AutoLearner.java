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

  /** The setting of a candidate that stands for the blend, and not for its additive copy. */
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

  /** The blends that additive models were copied from, kept so that they can be scored too. */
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
    // The base models serve every split, also the one that measures the gain on the test rows.
    this.real = new CrossFittedModels(data.context(), problem, withoutTestRows(rows), folds());
    byView.put(rows.privilegedView(), real);
    this.limits = adjustsNumber() ? labelRange() : LabelRange.ANY;
  }

  /** A sample is also bounded by its stored entries, so sparse rows count for what they hold. */
  public static ProfilePlan<UnlabeledSample> plan(Folding folding) {
    return UnlabeledSample.plan(folding, ProfilePlan.MAX_SAMPLE_ROWS);
  }

  /**
   * Whether the model predicts a number that may be clipped to its label's range, or follow a
   * trend.
   */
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
              return jobs.get(job).split.score(x -> Loss.scores(f, x));
            }),
        splits);
  }

  /** One candidate on one split. */
  private record Job(Candidate candidate, Split split) {
    /** An additive model and its full blend share this key. */
    Split.Key blendKey() {
      return split.key(Candidate.of(candidate.method(), null, null, null));
    }
  }

  /** The blend of each job. The jobs' splits differ only in their folds. */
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
    // One labeled-only fit serves all variants of a split, so it takes rows that suit them all.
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

  /** The blend as a function of X, and not of compressed rows. */
  private Predictor ofX(Blend blend) {
    return problem.x().transform().before(blend.predictor());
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
            problem.w().after(problem.x().transform(), profile.layout())));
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
      Blend blend =
          new RowFreeBlend(new Distiller(data.context(), problem), profile, from)
              .of(result.blend());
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
