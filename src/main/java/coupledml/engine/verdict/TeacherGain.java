package coupledml.engine.verdict;

import static java.util.Objects.requireNonNull;

import coupledml.engine.data.Example;
import coupledml.engine.data.LabeledSample;
import coupledml.engine.evaluation.ConfidenceIntervals;
import coupledml.engine.evaluation.EvaluatedRow;
import coupledml.engine.evaluation.EvaluationRows;
import coupledml.engine.evaluation.Evaluator;
import coupledml.engine.select.Learner;
import coupledml.engine.select.Teachers;
import coupledml.model.Summary;
import coupledml.model.task.Metric;
import coupledml.model.task.Regression;
import coupledml.model.task.Task;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Whether W says something about the label that X does not. This is the held-out error of the
 * teacher without W, minus its error with W. Both teachers use the same families of models. If the
 * teacher without W were a simpler model, W would get the credit for whatever the more flexible
 * model finds in X.
 *
 * @param share the gain as a share of the error without W; null if that error is 0
 */
public record TeacherGain(Summary.Gain gain, Summary.@Nullable Estimate share) {
  private static final int MOST_ROWS = 2000;
  private static final int FEWEST_GROUPS = 5;

  /** Measures the gain. The result is empty if too few labeled rows have W. */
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
    if (Arrays.stream(used).mapToLong(all::cluster).distinct().count() < FEWEST_GROUPS) {
      return Optional.empty();
    }
    // The gain below uses a regressor's predictions of a 0/1 label without clipping them. The share
    // must match it, so such a label is evaluated as a plain regression.
    Task task = learner.task().usesLogOdds() ? learner.task() : new Regression();
    List<EvaluatedRow> rows =
        Arrays.stream(used)
            .mapToObj(
                i ->
                    new EvaluatedRow(
                            all.rows().get(i).label(), task.outputsFor(seeing[i]), weights[i])
                        .withBaseline(task.outputsFor(blind[i]))
                        .inGroup(all.cluster(i)))
            .toList();
    Map<Metric, Summary.Estimate> figures =
        new Evaluator(task, Metric.BASELINE_ERROR, Metric.RELATIVE_GAIN)
            .estimates(EvaluationRows.of(rows, true), ConfidenceIntervals.SHARED_FOLDS)
            .metrics();
    return Optional.of(
        new TeacherGain(
            GainEstimate.paired(new GainEstimate.Predictions(blind, seeing, truths, weights), all)
                .interval(
                    all.grouped(), requireNonNull(figures.get(Metric.BASELINE_ERROR)).estimate()),
            figures.get(Metric.RELATIVE_GAIN)));
  }
}
