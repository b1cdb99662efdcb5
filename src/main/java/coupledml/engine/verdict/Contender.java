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
 * A way of training, as validation saw it.
 *
 * @param chosen its blend, chosen on all folds
 * @param heldOut each labeled row's scores, under a choice that the row took no part in
 * @param training the real rows, or the placebo's
 */
public record Contender(List<Weighted> chosen, double[][] heldOut, SampleRows training) {
  public static Contender of(ModelSelector selector, List<Candidate> entrants, SampleRows rows) {
    return new Contender(selector.choose(entrants), selector.nestedScores(entrants), rows);
  }

  /** The held-out predictions, as {@link Loss#means} gives them. */
  double[][] means(Loss loss) {
    return Arrays.stream(heldOut).map(loss::means).toArray(double[][]::new);
  }

  /** Each labeled row's truth, less its held-out prediction. */
  double[][] residuals(Loss loss) {
    double[][] means = means(loss);
    return IntStream.range(0, means.length)
        .mapToObj(
            i ->
                Matrices.difference(loss.truth(training.labeled().rows().get(i).label()), means[i]))
        .toArray(double[][]::new);
  }
}
