package coupledml.learner.auto;

import static java.util.Objects.requireNonNull;

import coupledml.engine.data.Example;
import coupledml.engine.data.Layout;
import coupledml.engine.data.ProfilePlan;
import coupledml.engine.data.SampleRows;
import coupledml.engine.select.Loss;
import coupledml.engine.select.Method;
import coupledml.engine.stack.CrossFit;
import coupledml.engine.stack.Expert;
import coupledml.engine.stack.ExpertSet;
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
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * The experts of every view, cross-fitted on one set of rows, and their stacks. Each is fitted when
 * it is first needed, and only once.
 */
final class Experts {
  /** The sets of experts. The first does not see W, so the placebo shares it. */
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
  private final @Nullable Experts real;
  private final Map<Group, List<CrossFit>> fits = new EnumMap<>(Group.class);
  private final Map<StackKey, Stack> stacks;

  /** The experts without each of these folds. Without a context, the driver's cores fit them. */
  Experts(@Nullable JavaSparkContext context, Problem problem, SampleRows rows, int... folds) {
    this(context, problem, rows, folds, null);
  }

  private Experts(
      @Nullable JavaSparkContext context,
      Problem problem,
      SampleRows rows,
      int[] folds,
      @Nullable Experts real) {
    this.context = context;
    this.problem = problem;
    this.rows = rows.map(problem::compressed);
    this.folds = folds;
    this.real = real;
    this.stacks = real == null ? new ConcurrentHashMap<>() : real.stacks;
  }

  /**
   * The same on the placebo's rows, where the experts that see W have nothing to find and are
   * brief.
   */
  Experts withShuffledW(SampleRows shuffled) {
    return new Experts(context, problem, shuffled, folds, this);
  }

  /** Empty for a group that these rows or the settings rule out. */
  private Optional<ExpertSet> set(Group group) {
    AutoSettings settings = problem.settings();
    return switch (group) {
      case PLAIN -> Optional.of(problem.experts(View.X, problem.plain(), settings.all()));
      case PRIVILEGED ->
          Optional.of(problem.experts(View.X_AND_W, problem.rich(), settings.teachers()));
      case COUPLED ->
          settings.all().contains(Family.LINEAR)
              ? CoupledExperts.of(rows, problem)
              : Optional.empty();
      case PRESENCE ->
          rows.hasGaps() && !rows.labeled().rows().stream().allMatch(View.X_AND_W::covers)
              ? Optional.of(problem.experts(View.PRESENCE, presenceFeatures(), settings.teachers()))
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

  /** Fits what these methods still lack in one Spark job. Call it before any use in parallel. */
  void prepare(Collection<Method> methods) {
    List<Group> wanted = new ArrayList<>(List.of(Group.PLAIN));
    if (methods.stream().anyMatch(method -> method != Method.LABELED_ONLY)) {
      wanted.addAll(List.of(Group.PRIVILEGED, Group.PRESENCE));
    }
    if (methods.contains(Method.COUPLED)) {
      wanted.add(Group.COUPLED);
    }
    if (real != null) {
      real.prepare(List.of());
      fits.put(Group.PLAIN, real.of(Group.PLAIN));
    }
    Map<Group, ExpertSet> missing = new EnumMap<>(Group.class);
    wanted.stream()
        .filter(group -> !fits.containsKey(group))
        .forEach(
            group ->
                set(group)
                    .ifPresentOrElse(
                        set -> missing.put(group, real == null ? set : set.brief()),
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

  private Stack stack(List<CrossFit> among, int fold, Predicate<Expert> admitted) {
    List<Boolean> which =
        among.stream().flatMap(fit -> fit.experts(fold).stream()).map(admitted::test).toList();
    // The penalty keeps noise in W out of the teacher. A W that selected the labels varies little
    // among them, so it saves little there however much it corrects on the other rows.
    double penaltyForW = problem.selected() ? 0 : Stack.PENALTY_FOR_W;
    return stacks.computeIfAbsent(
        new StackKey(among, fold, which),
        key ->
            Stack.of(
                among, fold, admitted, problem.task(), problem.settings().seed(), penaltyForW));
  }

  /**
   * A stack that may use W. Any stack is pulled toward the mean label where its experts are weak.
   * When W selected the labels, that mean is biased, and correcting it may be all that W can do.
   * The stack is then pulled as far, but toward its own mean prediction on the unlabeled rows.
   */
  private Stack teacherStack(List<CrossFit> among, int fold, Predicate<Expert> admitted) {
    Stack usual = stack(among, fold, admitted);
    double pull = usual.weightOf(Expert::isConstant);
    if (!problem.selected() || pull == 0) {
      return usual;
    }
    Stack unpulled = stack(among, fold, admitted.and(expert -> !expert.isConstant()));
    List<Example> population =
        rows.unlabeled().stream().filter(View.X_AND_W::covers).limit(ROWS_FOR_THE_MEAN).toList();
    return population.isEmpty() || unpulled.weightOf(View.X_AND_W) == 0
        ? usual
        : unpulled.pulledTowardMeanOn(population, pull, problem.task());
  }

  /** The best stack of every expert that this method fits, whether or not it may teach. */
  Stack best(Method method, int fold) {
    return teacherStack(
        method == Method.COUPLED
            ? of(Group.PLAIN, Group.PRIVILEGED, Group.COUPLED, Group.PRESENCE)
            : of(Group.PLAIN, Group.PRIVILEGED, Group.PRESENCE),
        fold,
        expert -> true);
  }

  /** The best stack of the experts that do not see W. */
  Stack blind(int fold) {
    return stack(of(Group.PLAIN), fold, expert -> true);
  }

  /** What a method takes from the experts that were fitted without a fold. */
  Guidance guidance(Method method, int fold) {
    AutoSettings settings = problem.settings();
    Blend labeledOnly = Blend.of(stack(of(Group.PLAIN), fold, settings::ships));
    if (method == Method.LABELED_ONLY
        || rows.unlabeled().isEmpty()
        || of(Group.PRIVILEGED).get(0).experts(fold).isEmpty()) {
      return new Guidance(null, List.of(labeledOnly));
    }
    Stack withoutW =
        rows.hasGaps() ? stack(of(Group.PLAIN, Group.PRESENCE), fold, settings::teaches) : null;
    List<CrossFit> teaching =
        method == Method.TWO_STAGE
            ? of(Group.PRIVILEGED)
            : Teacher.absenceTells(withoutW)
                ? of(Group.PLAIN, Group.PRIVILEGED, Group.COUPLED, Group.PRESENCE)
                : of(Group.PLAIN, Group.PRIVILEGED, Group.COUPLED);
    Teacher teacher = new Teacher(teacherStack(teaching, fold, settings::teaches), withoutW);
    if (method == Method.COUPLED
        && !settings.isPlain()
        && !Teacher.absenceTells(withoutW)
        && teacher.withW().experts().stream()
            .allMatch(expert -> expert.view() == View.X && settings.ships(expert))) {
      // A teacher that does without W has nothing to teach.
      return new Guidance(null, List.of(labeledOnly));
    }
    if (method == Method.TWO_STAGE || settings.isPlain()) {
      return new Guidance(teacher, List.of());
    }
    Stream<Blend> coupled =
        of(Group.COUPLED).stream()
            .flatMap(fit -> fit.experts(fold).stream())
            .filter(settings::ships)
            .map(expert -> Blend.of(expert.name(), requireNonNull(expert.student())));
    return new Guidance(teacher, Stream.concat(Stream.of(labeledOnly), coupled).toList());
  }
}
