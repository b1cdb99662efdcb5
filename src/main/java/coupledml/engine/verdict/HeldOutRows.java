package coupledml.engine.verdict;

import coupledml.engine.data.Example;
import coupledml.engine.data.LabeledSample;
import coupledml.engine.evaluation.ClusteredMean;
import coupledml.engine.evaluation.ConfidenceIntervals;
import coupledml.engine.evaluation.EvaluatedRow;
import coupledml.engine.evaluation.Evaluation;
import coupledml.engine.evaluation.EvaluationRows;
import coupledml.engine.evaluation.Evaluator;
import coupledml.engine.select.Learner;
import coupledml.model.Summary;
import coupledml.model.predictor.Classifier;
import coupledml.model.report.Section;
import coupledml.model.report.SummaryBuilder;
import coupledml.model.task.Metric;
import coupledml.model.task.Task;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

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
  public Map<String, Summary.Estimate> quality() {
    return byName(evaluate(evaluator(), row -> EvaluatedRow.NO_SEGMENT));
  }

  /** The same for each segment that has a labeled row, with the task's metrics for segments. */
  Map<Integer, Map<String, Summary.Estimate>> qualityBySegment() {
    List<Metric> metrics =
        Stream.concat(task.metrics().stream(), task.segmentMetrics().stream()).toList();
    Map<Integer, Map<String, Summary.Estimate>> bySegment = new HashMap<>();
    evaluate(new Evaluator(task, threshold, metrics), Example::segment)
        .segments()
        .forEach((segment, own) -> bySegment.put(segment, byName(own)));
    return bySegment;
  }

  private Evaluation<Summary.Estimate> evaluate(
      Evaluator evaluator, ToIntFunction<Example> segment) {
    List<EvaluatedRow> rows =
        IntStream.range(0, weights.length)
            .mapToObj(
                i ->
                    new EvaluatedRow(label(i), outputs[i], weights[i])
                        .inGroup(sample.cluster(i))
                        .inSegment(segment.applyAsInt(sample.rows().get(i))))
            .toList();
    return evaluator.estimates(EvaluationRows.of(rows, true), ConfidenceIntervals.SHARED_FOLDS);
  }

  private static Map<String, Summary.Estimate> byName(Evaluation<Summary.Estimate> evaluation) {
    Map<String, Summary.Estimate> byName = new LinkedHashMap<>();
    evaluation.metrics().forEach((metric, estimate) -> byName.put(metric.key(), estimate));
    return byName;
  }

  /** Adds a model's quality to its summary, with what these rows show of its predictions. */
  public void addTo(SummaryBuilder summary, Map<String, Summary.Estimate> quality) {
    summary.quality(quality).heldOutPredictions(Calibration.of(this), ClassTables.thresholds(this));
    if (task.isBinary()) {
      summary.add(Section.THRESHOLD, threshold);
    }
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

  public ClusteredMean mean(IntToDoubleFunction value) {
    return ClusteredMean.of(each(value), weights, sample::cluster);
  }

  /** The share of the weight that is on these rows. */
  double share(IntPredicate rows) {
    return IntStream.range(0, weights.length).filter(rows).mapToDouble(i -> weights[i]).sum()
        / Arrays.stream(weights).sum();
  }
}
