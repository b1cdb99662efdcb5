package coupledml.learner.linear;

import coupledml.engine.data.DataProfile;
import coupledml.engine.data.Example;
import coupledml.engine.data.Standardizer;
import coupledml.engine.select.Candidate;
import coupledml.engine.select.LossWeights;
import coupledml.model.predictor.Predictor;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * Fits coupled ridge regressions for the auto learner, which uses their g as a base model and
 * blends their f with its students.
 */
public record RidgePairs(Standardizer standardizer, double[][] unlabeled, int xSize)
    implements Serializable {
  public static RidgePairs of(DataProfile<?> profile, List<Example> unlabeled) {
    Standardizer standardizer = Standardizer.of(profile, true);
    int xSize = profile.layout().xSize();
    return new RidgePairs(standardizer, gram(unlabeled, standardizer, xSize), xSize);
  }

  static double[][] gram(List<Example> rows, Standardizer standardizer, int xSize) {
    int size = standardizer.center().length;
    MomentSum sum = new MomentSum(xSize, size - 1 - xSize);
    rows.forEach(sum::add);
    return standardizer.gram(sum.moments());
  }

  /** Returns the pair [f, g] of each candidate. At least one labeled row must have W. */
  public List<List<Predictor>> fit(List<Example> labeled, List<Candidate> candidates) {
    Grams grams =
        new Grams(
            gram(labeled, standardizer, xSize),
            gram(labeled.stream().filter(row -> row.w() != null).toList(), standardizer, xSize),
            unlabeled,
            xSize + 1);
    return candidates.stream()
        .map(LossWeights::of)
        .map(
            terms -> {
              CoupledSystem system = new CoupledSystem(grams, terms.lambda(), terms.alphaG());
              double[] beta = system.student(terms.alphaF());
              return Stream.of(beta, system.teacher(beta))
                  .<Predictor>map(side -> standardizer.toRaw(side, standardizer.labelMean()))
                  .toList();
            })
        .toList();
  }
}
