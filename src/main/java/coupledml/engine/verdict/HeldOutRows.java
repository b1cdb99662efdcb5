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
 * The model's prediction for each labeled row, from a fit that did not use the row's label.
 *
 * @param outputs what the predictor returned for each row
 * @param weights the rows' own weights, times any correction for selected labels
 * @param threshold the probability above which the positive class is predicted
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

  Evaluator evaluator() {
    return new Evaluator(task, threshold, task.metrics());
  }

  /**
   * Returns the task's metrics with their intervals, under the names of {@link Summary#quality}. A
   * metric that is undefined for these labels is left out.
   */
  public Map<String, Summary.Estimate> quality() {
    return byName(evaluate(evaluator(), row -> EvaluatedRow.NO_SEGMENT));
  }

  /**
   * Returns the metrics of each segment that has a labeled row, including those that are reported
   * only for segments.
   */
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

  /**
   * Adds the quality figures to a summary, together with the calibration plot and the table of
   * thresholds.
   */
  public void addTo(SummaryBuilder summary, Map<String, Summary.Estimate> quality) {
    summary.quality(quality).heldOutPredictions(Calibration.of(this), ClassTables.thresholds(this));
    if (task.isBinary()) {
      summary.add(Section.THRESHOLD, threshold);
    }
  }

  /** Returns a regressor's prediction, clipped to the range that the label can have. */
  public double number(int row) {
    return task.means(outputs[row])[0];
  }

  double probability(int row, int label) {
    return task.reported(outputs[row])[label];
  }

  /** Returns the same rows, with a weight of zero for those that are not kept. */
  HeldOutRows only(IntPredicate kept) {
    return new HeldOutRows(
        task, sample, outputs, each(i -> kept.test(i) ? weights[i] : 0), threshold);
  }

  /** Returns the number of rows with a positive weight. */
  int size() {
    return (int) Arrays.stream(weights).filter(weight -> weight > 0).count();
  }

  public double label(int row) {
    return sample.rows().get(row).label();
  }

  int decision(int row) {
    return Classifier.decide(task.reported(outputs[row]), threshold);
  }

  /**
   * Returns the classes that have a ROC curve. With two classes that is the positive class, and
   * with more it is each class. A class is left out if no row has it, or if every row does.
   */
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

  /** Returns the given rows' share of the total weight. */
  double share(IntPredicate rows) {
    return IntStream.range(0, weights.length).filter(rows).mapToDouble(i -> weights[i]).sum()
        / Arrays.stream(weights).sum();
  }
}
