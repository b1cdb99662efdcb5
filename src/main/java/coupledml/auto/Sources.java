package coupledml.auto;

import static java.util.Objects.requireNonNull;

import coupledml.select.Method;
import coupledml.stack.CrossFit;
import coupledml.stack.Stack;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one fit of f draws on.
 *
 * @param teacher null to learn from the labels alone, in which case f is the first rival
 * @param rivals models of X that compete with the students; the first is the safest
 */
record Sources(@Nullable Stack teacher, List<Blend> rivals) implements Serializable {
  /** What each method takes from the panels on X, on (X, W) and of coupled pairs, in that order. */
  static Sources of(
      Method method, List<CrossFit> fits, int fold, AutoSettings settings, int classes) {
    Blend labeledOnly =
        Blend.of(Stack.of(fits.subList(0, 1), fold, settings::ships, classes, settings.seed()));
    if (method == Method.LABELED_ONLY || fits.get(1).experts(fold).isEmpty()) {
      return new Sources(null, List.of(labeledOnly));
    }
    Stack teacher =
        Stack.of(
            method == Method.TWO_STAGE ? fits.subList(1, 2) : fits,
            fold,
            settings::teaches,
            classes,
            settings.seed());
    if (method == Method.TWO_STAGE || settings.isPlain()) {
      return new Sources(teacher, List.of());
    }
    Stream<Blend> coupled =
        fits.stream()
            .flatMap(fit -> fit.experts(fold).stream())
            .filter(expert -> expert.student() != null && settings.ships(expert))
            .map(expert -> Blend.of(expert.name(), requireNonNull(expert.student())));
    return new Sources(teacher, Stream.concat(Stream.of(labeledOnly), coupled).toList());
  }
}
