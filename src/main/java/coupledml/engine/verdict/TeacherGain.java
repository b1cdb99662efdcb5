package coupledml.engine.verdict;

import coupledml.engine.data.Example;
import coupledml.engine.data.LabeledSample;
import coupledml.engine.select.Learner;
import coupledml.engine.select.Teachers;
import coupledml.math.RadialKernel;
import coupledml.model.Summary;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Whether W knows something of the label that X does not: the held-out error of the teacher's own
 * families without W, less that with it. A plainer baseline would credit W with what they see in X.
 *
 * @param share of the error without W; null if that is 0
 */
public record TeacherGain(Summary.Gain gain, Summary.@Nullable Estimate share) {
  private static final int MOST_ROWS = 2000;
  private static final int FEWEST_UNITS = 5;

  /** Empty with too few labeled rows that have W. */
  static Optional<TeacherGain> of(Teachers teachers, Learner learner, CovariateShift shift) {
    LabeledSample all = learner.sample();
    int[] used = all.withW(MOST_ROWS);
    double[] weights = new double[all.size()];
    double[][] truths = new double[all.size()][];
    double[][] blind = new double[all.size()][];
    double[][] seeing = new double[all.size()][];
    Arrays.stream(used)
        .parallel()
        .forEach(
            i -> {
              Example row = all.rows().get(i);
              weights[i] = row.weight() * shift.weights()[i];
              truths[i] = learner.loss().truth(row.label());
              blind[i] = teachers.blind().means(row, all.foldOf()[i]);
              seeing[i] = teachers.means(row, all.foldOf()[i]);
            });
    if (Arrays.stream(used).mapToLong(all::unit).distinct().count() < FEWEST_UNITS) {
      return Optional.empty();
    }
    Function<double[][], IntToDoubleFunction> error =
        means -> i -> weights[i] > 0 ? RadialKernel.squaredDistance(truths[i], means[i]) : 0;
    HeldOutRows rows = new HeldOutRows(all, seeing, weights, 0);
    return Optional.of(
        new TeacherGain(
            GainEstimate.paired(new GainEstimate.Predictions(blind, seeing, truths, weights), all)
                .interval(all.grouped(), rows.mean(error.apply(blind)).mean()),
            Quality.explained(rows, error.apply(seeing), error.apply(blind)).orElse(null)));
  }
}
