package coupledml.engine.select;

import coupledml.engine.data.DataProfile;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The grid of candidates of a learner with ridge penalties, in units that suit any size of table.
 *
 * <p>With n labeled and m unlabeled rows, the grid is over share = nλ/m, a and t, from which α_g =
 * λ·t and α_f = a·(1 + λ/(1 + share)). At every λ, a and t then act like the penalties of an f and
 * a g that are fitted to the labels alone.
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
