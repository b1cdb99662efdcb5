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
 * Labeled and unlabeled rows with labels that the teacher has imputed, for adjusting the quality
 * figures when the labels were selected. Reweighting the labels cannot represent a kind of row that
 * has none, but the teacher can predict there.
 *
 * <p>For classes, a row gets every class, weighted by the teacher's probability. For a numeric
 * label, it gets the teacher's prediction plus each of several quantiles of the teacher's held-out
 * residuals.
 */
record ImputedRows(Evaluator evaluator, List<EvaluatedRow> labeled, List<EvaluatedRow> unlabeled) {
  private static final int MOST_ROWS = 1000;
  private static final int FEWEST_ROWS = 10;
  private static final int RESIDUALS = 12;

  /** Imputes the labels. The result is empty if too few labeled or unlabeled rows have W. */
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
   * Returns one copy of a row for each label that the teacher thinks possible.
   *
   * <p>For a regressor of a 0/1 label, the model's prediction here is clipped, whereas the reported
   * RMSE and R² use the prediction before clipping. The mismatch does no harm, because those
   * figures are adjusted only by the ratio of two errors that both come from imputed rows.
   *
   * @param teacher the teacher's prediction of the task's targets
   * @param model the model's prediction of the same targets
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
   * Adjusts each figure so that it describes the unlabeled rows. The metric is computed against the
   * imputed labels for each kind of row, and the figure is moved by the change between the two
   * results. The teacher may be wrong, so the new interval covers both the original interval and
   * the moved one.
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
