package coupledml.engine.verdict;

import coupledml.engine.data.SampleRows;
import coupledml.engine.select.Candidate;
import coupledml.engine.select.Loss;
import coupledml.engine.select.ModelSelector;
import coupledml.engine.select.Weighted;
import coupledml.math.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The result of validating one way of training, such as the coupled method or the placebo.
 *
 * @param chosen its blend of candidates, chosen on all folds
 * @param heldOut each labeled row's scores, under a blend that was chosen without the row's fold
 * @param training the rows that it trains on, with the real W or the placebo's
 */
public record Contender(List<Weighted> chosen, double[][] heldOut, SampleRows training) {
  public static Contender of(ModelSelector selector, List<Candidate> entrants, SampleRows rows) {
    return new Contender(selector.choose(entrants), selector.nestedScores(entrants), rows);
  }

  /**
   * Returns each labeled row's held-out prediction, as a number or as class probabilities; see
   * {@link Loss#means}.
   */
  double[][] means(Loss loss) {
    return Arrays.stream(heldOut).map(loss::means).toArray(double[][]::new);
  }

  /** Returns each labeled row's targets minus its held-out prediction. */
  double[][] residuals(Loss loss) {
    double[][] means = means(loss);
    return IntStream.range(0, means.length)
        .mapToObj(
            i ->
                Matrices.difference(loss.truth(training.labeled().rows().get(i).label()), means[i]))
        .toArray(double[][]::new);
  }
}
