package coupledml.learner.auto;

import static java.util.Objects.requireNonNull;

import coupledml.engine.data.Example;
import coupledml.engine.data.Layout;
import coupledml.engine.data.ProfilePlan;
import coupledml.engine.data.SampleRows;
import coupledml.engine.select.Loss;
import coupledml.engine.select.Method;
import coupledml.engine.stack.BaseModel;
import coupledml.engine.stack.BaseModelSet;
import coupledml.engine.stack.Budget;
import coupledml.engine.stack.CrossFit;
import coupledml.engine.stack.Family;
import coupledml.engine.stack.Features;
import coupledml.engine.stack.Stack;
import coupledml.engine.stack.View;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * All the base models of one set of rows, fitted without each fold, and their stacks. Each is
 * fitted when it is first needed, and only once.
 */
final class CrossFittedModels {
  /**
   * The sets of base models. {@code PLAIN} sees X, {@code PRIVILEGED} and {@code COUPLED} see X and
   * W, and {@code PRESENCE} sees X and whether the row has W.
   */
  private enum Group {
    PLAIN,
    PRIVILEGED,
    COUPLED,
    PRESENCE
  }

  private record StackKey(List<CrossFit> fits, int fold, List<Boolean> admitted) {}

  /** The mean of this many predictions is far more precise than the mean of a few labels. */
  private static final int ROWS_FOR_THE_MEAN = 1000;

  private final @Nullable JavaSparkContext context;
  private final Problem problem;
  private final SampleRows rows;
  private final int[] folds;
  private final Budget budget;
  private final Map<Group, List<CrossFit>> fits = new EnumMap<>(Group.class);
  private final Map<StackKey, Stack> stacks;

  /**
   * Prepares to fit the base models without each of these folds. If the context is null, the
   * driver's cores fit them.
   */
  CrossFittedModels(
      @Nullable JavaSparkContext context, Problem problem, SampleRows rows, int... folds) {
    this(context, problem, rows, folds, Budget.FULL, new ConcurrentHashMap<>());
  }

  private CrossFittedModels(
      @Nullable JavaSparkContext context,
      Problem problem,
      SampleRows rows,
      int[] folds,
      Budget budget,
      Map<StackKey, Stack> stacks) {
    this.context = context;
    this.problem = problem;
    this.rows = rows.map(problem::compressed);
    this.folds = folds;
    this.budget = budget;
    this.stacks = stacks;
  }

  /**
   * Returns the base models for rows that differ from these only in W, as the placebo's do. The
   * models that do not see W are shared, and not fitted again.
   */
  CrossFittedModels withOtherW(SampleRows others, Budget otherBudget) {
    prepare(List.of());
    CrossFittedModels models =
        new CrossFittedModels(context, problem, others, folds, otherBudget, stacks);
    models.fits.put(Group.PLAIN, of(Group.PLAIN));
    return models;
  }

  /** Returns a group's base models, or empty if the rows or the settings rule that group out. */
  private Optional<BaseModelSet> set(Group group) {
    AutoSettings settings = problem.settings();
    return switch (group) {
      case PLAIN -> Optional.of(problem.models(View.X, problem.plain(), settings.all()));
      case PRIVILEGED ->
          Optional.of(problem.models(View.X_AND_W, problem.rich(), settings.teachers()));
      case COUPLED ->
          settings.all().contains(Family.LINEAR)
              ? CoupledPairs.of(rows, problem)
              : Optional.empty();
      case PRESENCE ->
          rows.hasRowsWithoutPrivileged()
                  && !rows.labeled().rows().stream().allMatch(View.X_AND_W::covers)
              ? Optional.of(problem.models(View.PRESENCE, presenceFeatures(), settings.teachers()))
              : Optional.empty();
    };
  }

  private Features presenceFeatures() {
    return Features.of(
        rows.withoutFold(Loss.ALL_FOLDS).stream()
            .limit(2L * ProfilePlan.MAX_SAMPLE_ROWS)
            .map(problem::narrow)
            .map(View.PRESENCE::of)
            .toList(),
        Layout.numbered(problem.plain().size(), 1));
  }

  /**
   * Fits, in one Spark job, the base models that these methods need and that do not exist yet. Call
   * it before this object is used from several threads.
   */
  void prepare(Collection<Method> methods) {
    List<Group> wanted = new ArrayList<>(List.of(Group.PLAIN));
    if (methods.stream().anyMatch(method -> method != Method.LABELED_ONLY)) {
      wanted.addAll(List.of(Group.PRIVILEGED, Group.PRESENCE));
    }
    if (methods.contains(Method.COUPLED)) {
      wanted.add(Group.COUPLED);
    }

    Map<Group, BaseModelSet> missing = new EnumMap<>(Group.class);
    wanted.stream()
        .filter(group -> !fits.containsKey(group))
        .forEach(
            group ->
                set(group)
                    .ifPresentOrElse(
                        set -> missing.put(group, set.under(budget)),
                        () -> fits.put(group, List.of())));
    if (!missing.isEmpty()) {
      Iterator<CrossFit> done =
          CrossFit.run(context, List.copyOf(missing.values()), rows.labeled(), folds).iterator();
      missing.keySet().forEach(group -> fits.put(group, List.of(done.next())));
    }
  }

  private List<CrossFit> of(Group... groups) {
    return Arrays.stream(groups)
        .flatMap(group -> requireNonNull(fits.get(group)).stream())
        .toList();
  }

  private Stack stack(List<CrossFit> among, int fold, Predicate<BaseModel> admitted) {
    List<Boolean> which =
        among.stream().flatMap(fit -> fit.models(fold).stream()).map(admitted::test).toList();
    // The penalty keeps a W that is only noise out of the teacher. It is waived if W selected the
    // labeled rows: such a W varies little among them, so it lowers their error little, however
    // much it corrects on the other rows.
    double penaltyForW = problem.selected() ? 0 : Stack.PENALTY_FOR_W;
    return stacks.computeIfAbsent(
        new StackKey(among, fold, which),
        key ->
            Stack.of(
                among, fold, admitted, problem.task(), problem.settings().seed(), penaltyForW));
  }

  /**
   * Returns a stack that may use W.
   *
   * <p>A stack of weak base models is normally shrunk toward the mean label. If W selected the
   * labeled rows, that mean is biased, and correcting it may be all that W can do. The stack is
   * then shrunk by the same amount, but toward its own mean prediction on the unlabeled rows.
   */
  private Stack teacherStack(List<CrossFit> among, int fold, Predicate<BaseModel> admitted) {
    Stack usual = stack(among, fold, admitted);
    double pull = usual.weightOf(BaseModel::isConstant);
    if (!problem.selected() || pull == 0) {
      return usual;
    }
    Stack unpulled = stack(among, fold, admitted.and(model -> !model.isConstant()));
    List<Example> population =
        rows.unlabeled().stream().filter(View.X_AND_W::covers).limit(ROWS_FOR_THE_MEAN).toList();
    return population.isEmpty() || unpulled.weightOf(View.X_AND_W) == 0
        ? usual
        : unpulled.pulledTowardMeanOn(population, pull, problem.task());
  }

  /**
   * Returns the best stack of all the base models that a method fits, including families that the
   * user excluded from the teacher.
   */
  Stack best(Method method, int fold) {
    return teacherStack(
        method == Method.COUPLED
            ? of(Group.PLAIN, Group.PRIVILEGED, Group.COUPLED, Group.PRESENCE)
            : of(Group.PLAIN, Group.PRIVILEGED, Group.PRESENCE),
        fold,
        model -> true);
  }

  /** Returns the best stack of the base models that do not see W. */
  Stack blind(int fold) {
    return stack(of(Group.PLAIN), fold, model -> true);
  }

  /**
   * Returns the teacher and the baselines for one method, from the base models that were fitted
   * without a fold.
   */
  Guidance guidance(Method method, int fold) {
    AutoSettings settings = problem.settings();
    Blend labeledOnly = Blend.of(stack(of(Group.PLAIN), fold, settings.form()::admits));
    if (method == Method.LABELED_ONLY
        || rows.unlabeled().isEmpty()
        || of(Group.PRIVILEGED).get(0).models(fold).isEmpty()) {
      return new Guidance(null, List.of(labeledOnly));
    }
    Stack withoutW =
        rows.hasRowsWithoutPrivileged()
            ? stack(of(Group.PLAIN, Group.PRESENCE), fold, settings::teaches)
            : null;
    List<CrossFit> teaching =
        method == Method.TWO_STAGE
            ? of(Group.PRIVILEGED)
            : Teacher.absenceTells(withoutW)
                ? of(Group.PLAIN, Group.PRIVILEGED, Group.COUPLED, Group.PRESENCE)
                : of(Group.PLAIN, Group.PRIVILEGED, Group.COUPLED);
    Teacher teacher = new Teacher(teacherStack(teaching, fold, settings::teaches), withoutW);
    if (method == Method.TWO_STAGE) {
      return new Guidance(teacher, List.of());
    }

    List<Blend> coupled =
        of(Group.COUPLED).stream()
            .flatMap(fit -> fit.models(fold).stream())
            .filter(settings.form()::admits)
            .map(model -> Blend.of(model.name(), requireNonNull(model.student())))
            .toList();
    return settings.form().guidance(teacher, labeledOnly, coupled);
  }
}
