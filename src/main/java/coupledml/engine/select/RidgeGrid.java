package coupledml.engine.select;

import coupledml.engine.data.DataProfile;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The candidates of a learner with ridge penalties, scaled by the data.
 *
 * <p>With share = nλ/m, α_g = λ·t and α_f = a·(1 + λ/(1 + share)), so that a and t mean the same at
 * every λ: the penalties of a labeled-only f and of a labeled-only teacher.
 *
 * @param studentPenalties the values of a
 * @param teacherPenalties the values of t
 */
public record RidgeGrid(
    List<Double> shares,
    List<Double> studentPenalties,
    List<Double> teacherPenalties,
    List<Double> labeledOnlyPenalties) {

  public List<Candidate> candidates(Method method, Options options, DataProfile<?> profile) {
    double unit = profile.meanLabeledWeight();
    if (method == Method.LABELED_ONLY) {
      return fixedOr(options.alphaF(), labeledOnlyPenalties, unit).stream()
          .map(alphaF -> Candidate.of(method, null, alphaF, null))
          .toList();
    }
    double ratio = profile.unlabeledWeight() / profile.labeledWeight();
    List<Candidate> candidates = new ArrayList<>();
    if (method == Method.COUPLED) {
      for (double lambda : options.lambdasOr(shares, profile)) {
        addPenalties(
            candidates,
            Candidate.of(method, lambda, null, null),
            options,
            unit * (1 + lambda / (1 + lambda / ratio)),
            unit * lambda);
      }
      if (options.lambdas().isEmpty()) {
        candidates.addAll(candidates(Method.LABELED_ONLY, options, profile));
      }
    } else if (method == Method.TWO_STAGE) {
      addPenalties(
          candidates, Candidate.of(method, null, null, null), options, unit * (1 + ratio), unit);
    } else {
      for (Candidate base : options.distillation().expand(Candidate.of(method, null, null, null))) {
        LossWeights terms = LossWeights.of(base);
        double rows = 1 + terms.softLabeled() + ratio * terms.softUnlabeled();
        addPenalties(candidates, base, options, unit * rows, unit);
      }
    }
    return candidates.stream().distinct().toList();
  }

  private void addPenalties(
      List<Candidate> candidates,
      Candidate base,
      Options options,
      double studentUnit,
      double teacherUnit) {
    for (double alphaG : fixedOr(options.alphaG(), teacherPenalties, teacherUnit)) {
      for (double alphaF : fixedOr(options.alphaF(), studentPenalties, studentUnit)) {
        candidates.add(
            new Candidate(base.method(), base.lambda(), alphaF, alphaG, base.settings()));
      }
    }
  }

  private static List<Double> fixedOr(@Nullable Double fixed, List<Double> grid, double unit) {
    return fixed != null ? List.of(fixed) : grid.stream().map(value -> value * unit).toList();
  }
}
