package coupledml.learner.auto;

import static java.util.Objects.requireNonNull;

import coupledml.cluster.ScopedBroadcast;
import coupledml.cluster.Tasks;
import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.Folding;
import coupledml.engine.data.LargerSample;
import coupledml.engine.data.Layout;
import coupledml.engine.data.ProfilePlan;
import coupledml.engine.data.SampleRows;
import coupledml.engine.data.TrainingData;
import coupledml.engine.data.UnlabeledSample;
import coupledml.engine.select.Candidate;
import coupledml.engine.select.CrossValidation;
import coupledml.engine.select.HeldOutScores;
import coupledml.engine.select.Learner;
import coupledml.engine.select.Loss;
import coupledml.engine.select.Method;
import coupledml.engine.select.Sensitivity;
import coupledml.engine.select.Teachers;
import coupledml.engine.select.Weighted;
import coupledml.engine.stack.CrossFit;
import coupledml.engine.stack.Expert;
import coupledml.engine.stack.ExpertSet;
import coupledml.engine.stack.Family;
import coupledml.engine.stack.FamilyExperts;
import coupledml.engine.stack.Features;
import coupledml.engine.stack.Stack;
import coupledml.engine.stack.View;
import coupledml.learner.glm.LinearFit;
import coupledml.math.RowVector;
import coupledml.model.predictor.Classifier;
import coupledml.model.predictor.LinearPredictor;
import coupledml.model.predictor.LogisticPredictor;
import coupledml.model.predictor.Predictor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Labels choose the teacher, and unlabeled rows choose the student.
 *
 * <p>The experts of every fold are Spark tasks on a broadcast of the labeled sample, and so are the
 * students. Validation uses the profile's samples. If those are not all the rows, one more pass
 * draws larger ones for the final fit; {@link #limit} bounds what reaches the driver.
 */
public final class AutoLearner extends Learner {

  private static final int COLUMNS_AT_FULL_SIZE = 40;
  private static final int VALIDATION_UNLABELED = 2500;
  private static final int ROWS_PER_TASK = 2000;

  private final TrainingData data;
  private final DataProfile<UnlabeledSample> profile;
  private final AutoSettings settings;

  private final SampleRows rows;
  private final Features rich;
  private final Features plain;
  private final boolean floored;
  // For the real rows and the placebo's.
  private final Map<Boolean, Experts> validated = new HashMap<>();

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
    this.floored = !classifier && !settings.isPlain() && !profile.hasNegativeLabel();
    this.rich = Features.of(rows.withoutFold(Loss.ALL_FOLDS), profile.layout());
    this.plain = rich.leading(profile.layout().xSize());
  }

  public static ProfilePlan<UnlabeledSample> plan(Layout layout, Folding folding) {
    return UnlabeledSample.plan(folding, ProfilePlan.sampleLimit(layout));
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

  @Override
  protected boolean trustsItsTeacher() {
    return true;
  }

  /** The panels that see W, if any method will use them. */
  private List<ExpertSet> privilegedPanels(SampleRows from, List<Candidate> candidates) {
    List<ExpertSet> panels = new ArrayList<>();
    if (candidates.stream().anyMatch(candidate -> candidate.method() != Method.LABELED_ONLY)) {
      panels.add(
          new FamilyExperts(View.X_AND_W, rich, classes, settings.teachers(), settings.seed()));
    }
    if (candidates.stream().anyMatch(candidate -> candidate.method() == Method.COUPLED)
        && settings.all().contains(Family.LINEAR)) {
      CoupledExperts.of(from, profile.layout(), classes).ifPresent(panels::add);
    }
    return panels;
  }

  /** The experts on X and whether W is there, if both kinds of row have labels. */
  private List<ExpertSet> presencePanels(SampleRows from) {
    if (!from.hasGaps() || from.labeled().rows().stream().allMatch(View.X_AND_W::covers)) {
      return List.of();
    }
    Features features =
        Features.of(
            rows.withoutFold(Loss.ALL_FOLDS).stream().map(View.PRESENCE::of).toList(),
            Layout.numbered(plain.size(), 1));
    return List.of(
        new FamilyExperts(View.PRESENCE, features, classes, settings.teachers(), settings.seed()));
  }

  private Experts experts(SampleRows from, List<Candidate> candidates, int... folds) {
    Function<List<ExpertSet>, List<CrossFit>> fit =
        panels ->
            panels.isEmpty()
                ? List.of()
                : CrossFit.run(data.context(), panels, from.labeled(), folds);
    List<ExpertSet> privileged = privilegedPanels(from, candidates);
    Experts real = validated.get(false);
    return new Experts(
        from.shuffled() && real != null
            ? real.plain()
            : fit.apply(
                    List.of(
                        new FamilyExperts(View.X, plain, classes, settings.all(), settings.seed())))
                .get(0),
        fit.apply(privileged),
        fit.apply(privileged.isEmpty() ? List.of() : presencePanels(from)),
        from.hasGaps());
  }

  @Override
  protected HeldOutScores validate(List<Candidate> candidates, CrossValidation folds) {
    SampleRows from = folds.rows();
    if (folds.probe() != null) {
      Experts known = requireNonNull(validated.get(from.shuffled()));
      return folds.byFold(
          false,
          fold ->
              candidates.stream()
                  .map(
                      candidate ->
                          folds.score(
                              fold,
                              scores(
                                  distil(
                                          Sources.of(
                                              candidate.method(), known, fold, settings, classes),
                                          from)
                                      .predictor(floored))))
                  .toList());
    }
    Experts fits =
        experts(
            from,
            candidates,
            IntStream.concat(IntStream.of(Loss.ALL_FOLDS), Arrays.stream(folds.folds())).toArray());
    validated.put(from.shuffled(), fits);
    Map<List<Object>, Sources> sources = new ConcurrentHashMap<>();
    Arrays.stream(folds.folds())
        .parallel()
        .forEach(
            fold ->
                candidates.forEach(
                    candidate ->
                        sources.put(
                            List.of(candidate, fold),
                            Sources.of(candidate.method(), fits, fold, settings, classes))));
    int most = Math.max(VALIDATION_UNLABELED, 2 * sample.size());
    boolean floor = floored;
    Features features = plain;
    int count = classes;
    AutoSettings own = settings;
    return folds.asTasks(
        data.context(),
        candidates,
        (candidate, fold) -> {
          Sources source = requireNonNull(sources.get(List.of(candidate, fold)));
          Teacher teacher = source.teacher();
          if (teacher == null) {
            return scores(source.rivals().get(0).predictor(floor));
          }
          List<Example> unlabeled = teacher.rowsToTeach(from.unlabeled(), most, own.seed());
          Distillation lesson =
              new Distillation(
                  features,
                  count,
                  from.labeled().outsideFold(fold),
                  unlabeled,
                  unlabeled.stream().map(teacher::predict).toList(),
                  own.seed());
          return scores(
              lesson
                  .blend(
                      own.taught().stream()
                          .map(family -> lesson.student(family, Student.Effort.BRIEF))
                          .toList(),
                      source.rivals())
                  .predictor(floor));
        });
  }

  @Override
  protected Optional<Teachers> teachers() {
    Experts fits = requireNonNull(validated.get(false));
    return fits.privileged().isEmpty()
        ? super.teachers()
        : Optional.of(
            new Teachers(
                IntStream.concat(IntStream.of(Loss.ALL_FOLDS), Arrays.stream(sample.foldOf()))
                    .distinct()
                    .boxed()
                    .collect(
                        Collectors.toMap(
                            fold -> fold,
                            fold ->
                                Stack.of(
                                    fits.all(true),
                                    fold,
                                    expert -> true,
                                    classes,
                                    settings.seed())))));
  }

  /** A predictor's outputs as {@link Loss} takes them. */
  private static Function<RowVector, double[]> scores(Predictor f) {
    return f instanceof Classifier
        ? x ->
            Arrays.stream(f.predict(x)).map(p -> Math.log(Math.max(p, Double.MIN_NORMAL))).toArray()
        : f::predict;
  }

  /** f from all of these rows, with the teacher's predictions and each student as tasks. */
  private Blend distil(Sources sources, SampleRows from) {
    Teacher teacher = sources.teacher();
    if (teacher == null) {
      return sources.rivals().get(0);
    }
    List<Example> chosen =
        teacher.rowsToTeach(from.unlabeled(), Integer.MAX_VALUE, settings.seed());
    int count = chosen.size();
    int tasks =
        Math.max(1, Math.min(4 * data.context().defaultParallelism(), count / ROWS_PER_TASK));
    List<double[]> taught;
    try (ScopedBroadcast<Example[]> unlabeled =
            new ScopedBroadcast<>(data.context(), chosen.toArray(Example[]::new));
        ScopedBroadcast<Teacher> g = new ScopedBroadcast<>(data.context(), teacher)) {
      taught =
          Tasks.run(
                  data.context(),
                  "Labeling rows by the teacher",
                  tasks,
                  task ->
                      Arrays.stream(
                              unlabeled.get(),
                              Tasks.boundary(task, tasks, count),
                              Tasks.boundary(task + 1, tasks, count))
                          .map(g.get()::predict)
                          .toArray(double[][]::new))
              .stream()
              .flatMap(Arrays::stream)
              .toList();
    }
    Distillation lesson =
        new Distillation(
            plain,
            classes,
            withoutW(from.labeled().rows()),
            withoutW(chosen),
            taught,
            settings.seed());
    List<Family> families = settings.taught();
    try (ScopedBroadcast<Distillation> shared = new ScopedBroadcast<>(data.context(), lesson)) {
      return lesson.blend(
          Tasks.run(
              data.context(),
              "Fitting the students",
              families.size(),
              task -> shared.get().student(families.get(task), Student.Effort.FULL)),
          sources.rivals());
    }
  }

  private static List<Example> withoutW(List<Example> examples) {
    return examples.stream().map(row -> row.withW(null)).toList();
  }

  /** Past 40 columns the rows shrink in proportion, so that their cells stay bounded. */
  private int limit(int most) {
    return (int) Math.min(most, (long) most * COLUMNS_AT_FULL_SIZE / rich.size());
  }

  @Override
  public Fit fit(List<Weighted> chosen) {
    Candidate candidate = chosen.get(0).candidate();
    boolean enough =
        rows.complete() || (sample.complete() && candidate.method() == Method.LABELED_ONLY);
    SampleRows from =
        enough
            ? rows
            : LargerSample.of(
                    data,
                    profile,
                    sample,
                    limit(settings.mostLabeled()),
                    limit(settings.mostUnlabeled()))
                .plusRowsWithoutPrivileged(profile);
    Experts fits = sample.complete() ? validated.get(false) : null;
    Sources sources =
        Sources.of(
            candidate.method(),
            fits != null ? fits : experts(from, List.of(candidate), Loss.ALL_FOLDS),
            Loss.ALL_FOLDS,
            settings,
            classes);
    Blend blend = distil(sources, from);
    Predictor f = blend.predictor(floored);
    Teacher teacher = sources.teacher();

    Map<String, Object> details = new TreeMap<>();
    details.put("teacher", teacher == null ? List.of() : describe(teacher.withW()));
    if (teacher != null && teacher.withoutW() != null) {
      details.put("teacherWithoutW", describe(teacher.withoutW()));
    }
    details.put("student", blend.describe());
    details.put(
        "rowsUsed",
        new TreeMap<>(
            Map.of(
                "labeled",
                from.labeled().size(),
                "unlabeled",
                teacher == null
                    ? 0
                    : teacher
                        .rowsToTeach(from.unlabeled(), Integer.MAX_VALUE, settings.seed())
                        .size())));
    List<String> warnings =
        from.labeled().size() < 0.9 * limit(settings.mostLabeled()) || from.labeled().complete()
            ? List.of()
            : List.of(
                "The auto learner trained on a sample of "
                    + from.labeled().size()
                    + " of the "
                    + profile.rows().labeled()
                    + " labeled rows. The linear, logistic, forest and neural learners use them"
                    + " all.");
    if (settings.isPlain()) {
      return LinearFit.of(
          f,
          f instanceof LogisticPredictor logistic
              ? logistic.logits()
              : List.of((LinearPredictor) f),
          List::of,
          chosen,
          profile,
          details,
          warnings);
    }
    return new Fit(f, chosen, Sensitivity.of(f, sample), Sensitivity.MEASURE, details, warnings);
  }

  private List<Map<String, Object>> describe(Stack teacher) {
    return new Blend(
            IntStream.range(0, teacher.weights().length)
                .mapToObj(
                    e -> {
                      Expert expert = teacher.experts().get(e);
                      return new Blend.Part(
                          expert.name() + " on " + expert.view().phrase(),
                          expert.predictor(),
                          teacher.weights()[e]);
                    })
                .toList())
        .describe();
  }
}
