package coupledml.learner.auto;

import static java.util.Objects.requireNonNull;

import coupledml.engine.select.Method;
import coupledml.engine.stack.CrossFit;
import coupledml.engine.stack.Stack;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one fit of f draws on.
 *
 * @param teacher null to learn from the labels alone, in which case f is the first rival
 * @param rivals models of X that compete with the students; the first is the safest
 */
record Sources(@Nullable Teacher teacher, List<Blend> rivals) implements Serializable {
  /** What each method takes from the experts that were fitted without a fold. */
  static Sources of(Method method, Experts fits, int fold, AutoSettings settings, int classes) {
    Blend labeledOnly =
        Blend.of(Stack.of(List.of(fits.plain()), fold, settings::ships, classes, settings.seed()));
    if (method == Method.LABELED_ONLY || fits.privileged().get(0).experts(fold).isEmpty()) {
      return new Sources(null, List.of(labeledOnly));
    }
    Function<List<CrossFit>, Stack> stack =
        panels -> Stack.of(panels, fold, settings::teaches, classes, settings.seed());
    Stack withoutW = fits.gaps() ? stack.apply(fits.withoutW()) : null;
    Teacher teacher =
        new Teacher(
            stack.apply(
                method == Method.TWO_STAGE
                    ? fits.privileged().subList(0, 1)
                    : fits.all(Teacher.absenceTells(withoutW))),
            withoutW);
    if (method == Method.TWO_STAGE || settings.isPlain()) {
      return new Sources(teacher, List.of());
    }
    Stream<Blend> coupled =
        fits.privileged().stream()
            .flatMap(fit -> fit.experts(fold).stream())
            .filter(expert -> expert.student() != null && settings.ships(expert))
            .map(expert -> Blend.of(expert.name(), requireNonNull(expert.student())));
    return new Sources(teacher, Stream.concat(Stream.of(labeledOnly), coupled).toList());
  }
}
