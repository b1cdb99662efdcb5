package coupledml.engine.verdict;

import coupledml.engine.data.LabeledSample;
import coupledml.engine.evaluation.ClusteredMean;
import coupledml.engine.evaluation.ConfidenceIntervals;
import coupledml.engine.evaluation.EvaluatedRow;
import coupledml.engine.evaluation.EvaluationRows;
import coupledml.engine.evaluation.Evaluator;
import coupledml.engine.select.Learner;
import coupledml.model.Summary;
import coupledml.model.predictor.Classifier;
import coupledml.model.task.Task;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The model's prediction for each labeled row, from a fit that the row took no part in.
 *
 * @param outputs what the predictor returned for each row
 * @param weights which make the rows stand for the unlabeled ones
 * @param threshold above which the second of two classes is predicted
 */
public record HeldOutRows(
    Task task, LabeledSample sample, double[][] outputs, double[] weights, double threshold) {

  static HeldOutRows of(Contender model, Learner learner, CovariateShift shift, double threshold) {
    LabeledSample sample = learner.sample();
    return new HeldOutRows(
        learner.task(),
        sample,
        Arrays.stream(model.heldOut()).map(learner.loss()::toOutputs).toArray(double[][]::new),
        IntStream.range(0, sample.size())
            .mapToDouble(i -> sample.rows().get(i).weight() * shift.weights()[i])
            .toArray(),
        threshold);
  }

  /** The evaluator of the task's metrics. */
  Evaluator evaluator() {
    return new Evaluator(task, threshold, task.metrics());
  }

  /**
   * The task's metrics with their intervals, by the names in {@link Summary#quality}. A metric that
   * the labels leave undefined is absent.
   */
  Map<String, Summary.Estimate> quality() {
    List<EvaluatedRow> rows =
        IntStream.range(0, weights.length)
            .mapToObj(
                i -> new EvaluatedRow(label(i), outputs[i], weights[i]).inGroup(sample.unit(i)))
            .toList();
    Map<String, Summary.Estimate> byName = new LinkedHashMap<>();
    evaluator()
        .estimates(EvaluationRows.of(rows, true), ConfidenceIntervals.SHARED_FOLDS)
        .metrics()
        .forEach((metric, estimate) -> byName.put(metric.key(), estimate));
    return byName;
  }

  /** A regressor's prediction, within the range that the label can have. */
  public double number(int row) {
    return task.means(outputs[row])[0];
  }

  double probability(int row, int label) {
    return task.reported(outputs[row])[label];
  }

  /** The same rows, with no weight on those that fail the test. */
  HeldOutRows only(IntPredicate kept) {
    return new HeldOutRows(
        task, sample, outputs, each(i -> kept.test(i) ? weights[i] : 0), threshold);
  }

  /** How many rows have a weight. */
  int size() {
    return (int) Arrays.stream(weights).filter(weight -> weight > 0).count();
  }

  public double label(int row) {
    return sample.rows().get(row).label();
  }

  int decision(int row) {
    return Classifier.decide(task.reported(outputs[row]), threshold);
  }

  /** The classes that have a ROC curve: the second of two, or each of more that some row has. */
  int[] rankedClasses() {
    return task.scoredClasses().filter(k -> count(k) > 0 && count(k) < weights.length).toArray();
  }

  long count(int label) {
    return sample.rows().stream().filter(row -> row.label() == label).count();
  }

  public double[] each(IntToDoubleFunction value) {
    return IntStream.range(0, weights.length).mapToDouble(value).toArray();
  }

  ClusteredMean mean(IntToDoubleFunction value) {
    return ClusteredMean.of(each(value), weights, sample::unit);
  }

  /** The share of the weight that is on these rows. */
  double share(IntPredicate rows) {
    return IntStream.range(0, weights.length).filter(rows).mapToDouble(i -> weights[i]).sum()
        / Arrays.stream(weights).sum();
  }
}
