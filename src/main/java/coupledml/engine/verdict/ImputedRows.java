package coupledml.engine.verdict;

import coupledml.engine.data.Example;
import coupledml.engine.data.LabeledSample;
import coupledml.engine.evaluation.EvaluatedRow;
import coupledml.engine.evaluation.EvaluationRows;
import coupledml.engine.evaluation.Evaluator;
import coupledml.engine.select.Loss;
import coupledml.engine.select.Teachers;
import coupledml.engine.select.Validation;
import coupledml.model.Summary;
import coupledml.model.predictor.Classifier;
import coupledml.model.task.Metric;
import coupledml.model.task.Task;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Rows whose labels the teacher supplies: each class with its probability, or for a number the
 * teacher's mean plus each of some quantiles of its held-out residuals. Where labels were selected,
 * weights cannot reach the rows that have next to none, and the teacher can.
 */
record ImputedRows(Evaluator evaluator, List<EvaluatedRow> labeled, List<EvaluatedRow> unlabeled) {
  private static final int MOST_ROWS = 1000;
  private static final int FEWEST_ROWS = 10;
  private static final int RESIDUALS = 12;

  /** Empty with too few rows of either kind that have W. */
  static Optional<ImputedRows> of(
      Validation validation, Teachers teachers, Contender model, HeldOutRows heldOut) {
    LabeledSample sample = heldOut.sample();
    int[] used = sample.withW(MOST_ROWS);
    List<Example> test = validation.testRows();
    if (Math.min(used.length, test.size()) < FEWEST_ROWS) {
      return Optional.empty();
    }
    double[][] pseudoLabels =
        Arrays.stream(used)
            .parallel()
            .mapToObj(i -> teachers.means(sample.rows().get(i), sample.foldOf()[i]))
            .toArray(double[][]::new);
    double[] sorted =
        IntStream.range(0, used.length)
            .mapToDouble(k -> heldOut.label(used[k]) - pseudoLabels[k][0])
            .sorted()
            .toArray();
    double[] residuals =
        IntStream.range(0, RESIDUALS)
            .mapToDouble(k -> sorted[(2 * k + 1) * sorted.length / (2 * RESIDUALS)])
            .toArray();
    double[][] means = validation.testMeans(model.chosen(), model.training());
    List<Example> some = test.stream().limit(MOST_ROWS).toList();
    Task task = heldOut.task();
    return Optional.of(
        new ImputedRows(
            heldOut.evaluator(),
            IntStream.range(0, used.length)
                .boxed()
                .flatMap(
                    k ->
                        imputed(
                            task,
                            residuals,
                            pseudoLabels[k],
                            task.means(heldOut.outputs()[used[k]]),
                            heldOut.weights()[used[k]]))
                .toList(),
            IntStream.range(0, some.size())
                .parallel()
                .boxed()
                .flatMap(
                    k ->
                        imputed(
                            task,
                            residuals,
                            teachers.means(some.get(k), Loss.ALL_FOLDS),
                            means[k],
                            some.get(k).weight()))
                .toList()));
  }

  /**
   * One row with each label that the teacher thinks possible. The model's prediction for a 0/1
   * label is the clipped one, which will do because only the ratio of two errors is taken from
   * these rows.
   *
   * @param teacher the teacher's prediction of the task's targets
   * @param model the model's prediction of them
   */
  static Stream<EvaluatedRow> imputed(
      Task task, double[] residuals, double[] teacher, double[] model, double weight) {
    double[] outputs = task.outputsFor(model);
    double[] expected = task.reported(task.outputsFor(teacher));
    return task.hasClasses()
        ? IntStream.range(0, task.classes())
            .mapToObj(
                k -> new EvaluatedRow(k, outputs, Math.max(Classifier.CLIP, expected[k]) * weight))
        : Arrays.stream(residuals)
            .mapToObj(residual -> new EvaluatedRow(expected[0] + residual, outputs, weight));
  }

  /**
   * Moves each figure by what the teacher expects between the labeled rows and the others. The
   * teacher may be wrong there, so the interval reaches over both places.
   */
  Map<String, Summary.Estimate> corrected(Map<String, Summary.Estimate> figures) {
    Map<Metric, Double> here = evaluator.values(EvaluationRows.of(labeled, false)).metrics();
    Map<Metric, Double> there = evaluator.values(EvaluationRows.of(unlabeled, false)).metrics();
    Map<String, Summary.Estimate> corrected = new LinkedHashMap<>(figures);
    here.forEach(
        (metric, from) -> {
          String name = metric.key();
          Summary.Estimate figure = figures.get(name);
          Double to = there.get(metric);
          if (figure == null || to == null) {
            return;
          }
          DoubleUnaryOperator moved =
              switch (metric.kind()) {
                case SHARE -> value -> Math.max(0, Math.min(1, value + to - from));
                case EXPLAINED ->
                    value -> from < 1 ? 1 - (1 - value) * (1 - to) / (1 - from) : value;
                case ERROR -> value -> from > 0 ? value * to / from : value;
                case DIFFERENCE -> value -> value + to - from;
              };
          corrected.put(
              name,
              new Summary.Estimate(
                  moved.applyAsDouble(figure.estimate()),
                  Math.min(figure.low(), moved.applyAsDouble(figure.low())),
                  Math.max(figure.high(), moved.applyAsDouble(figure.high()))));
        });
    return corrected;
  }
}
