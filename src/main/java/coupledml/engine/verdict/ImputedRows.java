package coupledml.engine.verdict;

import coupledml.engine.data.Example;
import coupledml.engine.data.LabeledSample;
import coupledml.engine.select.Loss;
import coupledml.engine.select.Teachers;
import coupledml.engine.select.Validation;
import coupledml.math.RowVector;
import coupledml.model.Summary;
import coupledml.model.predictor.Classifier;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Rows whose labels the teacher supplies: each class with its probability, or for a number the
 * teacher's mean plus each of some quantiles of its held-out residuals. Where labels were selected,
 * weights cannot reach the rows that have next to none, and the teacher can.
 */
record ImputedRows(HeldOutRows labeled, HeldOutRows unlabeled) {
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
    double[][] taught =
        Arrays.stream(used)
            .parallel()
            .mapToObj(i -> teachers.means(sample.rows().get(i), sample.foldOf()[i]))
            .toArray(double[][]::new);
    double[] sorted =
        IntStream.range(0, used.length)
            .mapToDouble(k -> heldOut.label(used[k]) - taught[k][0])
            .sorted()
            .toArray();
    double[] residuals =
        IntStream.range(0, RESIDUALS)
            .mapToDouble(k -> sorted[(2 * k + 1) * sorted.length / (2 * RESIDUALS)])
            .toArray();
    double[][] means = validation.testMeans(model.chosen(), model.training());
    List<Example> some = test.stream().limit(MOST_ROWS).toList();
    return Optional.of(
        new ImputedRows(
            imputed(
                heldOut,
                residuals,
                taught,
                k -> heldOut.predictions()[used[k]],
                k -> heldOut.weights()[used[k]]),
            imputed(
                heldOut,
                residuals,
                some.parallelStream()
                    .map(row -> teachers.means(row, Loss.ALL_FOLDS))
                    .toArray(double[][]::new),
                k -> HeldOutRows.outputs(means[k], heldOut.classes() > 0),
                k -> some.get(k).weight())));
  }

  private static HeldOutRows imputed(
      HeldOutRows like,
      double[] residuals,
      double[][] teacher,
      IntFunction<double[]> prediction,
      IntToDoubleFunction weight) {
    int each = like.classes() > 0 ? like.classes() : residuals.length;
    int size = each * teacher.length;
    List<Example> rows =
        IntStream.range(0, size)
            .mapToObj(
                at -> {
                  double[] said = HeldOutRows.outputs(teacher[at / each], like.classes() > 0);
                  return like.classes() > 0
                      ? new Example(
                          RowVector.dense(),
                          null,
                          at % each,
                          Math.max(Classifier.CLIP, said[at % each])
                              * weight.applyAsDouble(at / each),
                          0)
                      : new Example(
                          RowVector.dense(),
                          null,
                          said[0] + residuals[at % each],
                          weight.applyAsDouble(at / each),
                          0);
                })
            .toList();
    double[][] predictions =
        IntStream.range(0, size)
            .mapToObj(at -> prediction.apply(at / each))
            .toArray(double[][]::new);
    return new HeldOutRows(
        new LabeledSample(rows, new int[size], 1, false, false),
        predictions,
        rows.stream().mapToDouble(Example::weight).toArray(),
        like.threshold(),
        // Only the ratio of two errors is taken from these rows, so clipped predictions will do.
        like.unclipped() == null
            ? null
            : Arrays.stream(predictions).mapToDouble(both -> both[1]).toArray());
  }

  /**
   * Moves each figure by what the teacher expects between the labeled rows and the others. The
   * teacher may be wrong there, so the interval reaches over both places.
   */
  Map<String, Summary.Estimate> corrected(Map<String, Summary.Estimate> figures) {
    Map<String, Summary.Estimate> here = Quality.of(labeled);
    Map<String, Summary.Estimate> there = Quality.of(unlabeled);
    Map<String, Summary.Estimate> corrected = new LinkedHashMap<>();
    figures.forEach(
        (name, figure) -> {
          Summary.Estimate before = here.get(name);
          Summary.Estimate after = there.get(name);
          if (before == null || after == null) {
            corrected.put(name, figure);
            return;
          }
          double from = before.estimate();
          double to = after.estimate();
          DoubleUnaryOperator moved =
              switch (name) {
                case "accuracy", "auc", "precision", "recall" ->
                    value -> Math.max(0, Math.min(1, value + to - from));
                case "r2" -> value -> from < 1 ? 1 - (1 - value) * (1 - to) / (1 - from) : value;
                default -> value -> from > 0 ? value * to / from : value;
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
