package coupledml.job;

import coupledml.cluster.Passes;
import coupledml.columns.ScoringTable;
import coupledml.math.Blas;
import coupledml.math.ColumnStats;
import coupledml.math.RowVector;
import coupledml.model.Prediction;
import coupledml.model.PredictionInterval;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.mllib.evaluation.BinaryClassificationMetrics;
import scala.Tuple2;

/** The errors of a model on labeled rows. */
final class Metrics {
  private static final double SMALLEST_PROBABILITY = 1e-15;

  private Metrics() {}

  /**
   * The squared error, which for two classes is the Brier score and for more its sum over classes.
   */
  static double squaredError(double label, Prediction prediction) {
    if (prediction.probabilities().size() <= 2) {
      return Math.pow(prediction.value() - label, 2);
    }
    double[] probabilities = probabilities(prediction);
    probabilities[(int) label] -= 1;
    return Blas.dot(probabilities, probabilities);
  }

  private static double[] probabilities(Prediction prediction) {
    return prediction.probabilities().values().stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** The statistics of some values of each row. */
  static <R> ColumnStats averages(
      JavaRDD<R> rows, int size, org.apache.spark.api.java.function.Function<R, double[]> values) {
    return Passes.aggregate(
        rows,
        () -> new ColumnStats(size),
        (stats, row) -> stats.add(RowVector.dense(values.call(row)), 1),
        ColumnStats::plus,
        2);
  }

  /** Each metric under its name, in the order in which to print them. */
  static Map<String, Double> of(
      JavaRDD<ScoringTable.Judged> rows, List<String> classes, boolean bounded) {
    Map<String, Double> metrics = new LinkedHashMap<>();
    ColumnStats stats =
        averages(
            rows,
            classes.isEmpty() ? 5 : 6,
            row -> {
              double squared = squaredError(row.label(), row.prediction());
              if (classes.isEmpty()) {
                PredictionInterval interval =
                    Objects.requireNonNullElse(row.interval(), new PredictionInterval(0, 0));
                boolean covered =
                    interval.lower() <= row.label() && row.label() <= interval.upper();
                return new double[] {
                  squared,
                  Math.sqrt(squared),
                  row.label(),
                  covered ? 1 : 0,
                  interval.upper() - interval.lower()
                };
              }
              double likelihood = probabilities(row.prediction())[(int) row.label()];
              boolean flagged = classes.indexOf(row.prediction().label()) == 1;
              return new double[] {
                squared,
                -Math.log(Math.max(SMALLEST_PROBABILITY, likelihood)),
                classes.get((int) row.label()).equals(row.prediction().label()) ? 1 : 0,
                flagged ? 1 : 0,
                row.label() == 1 ? 1 : 0,
                flagged && row.label() == 1 ? 1 : 0
              };
            });
    metrics.put("Labeled rows", stats.weight());
    if (classes.isEmpty()) {
      metrics.put("MSE", stats.mean(0));
      metrics.put("RMSE", Math.sqrt(stats.mean(0)));
      metrics.put("MAE", stats.mean(1));
      metrics.put("R2", stats.variance(2) > 0 ? 1 - stats.mean(0) / stats.variance(2) : Double.NaN);
      if (bounded) {
        metrics.put("Coverage", stats.mean(3));
        metrics.put("Mean width", stats.mean(4));
      }
    } else {
      metrics.put("Brier score", stats.mean(0));
      metrics.put("Log loss", stats.mean(1));
      metrics.put("AUROC", areaUnderRoc(rows, classes.size()));
      metrics.put("Accuracy", stats.mean(2));
      if (classes.size() == 2) {
        metrics.put("Precision", stats.mean(5) / stats.mean(3));
        metrics.put("Recall", stats.mean(5) / stats.mean(4));
      }
    }
    return metrics;
  }

  /** For three or more classes, the mean of each class against the rest; NaN if only one occurs. */
  private static double areaUnderRoc(JavaRDD<ScoringTable.Judged> rows, int classes) {
    List<Integer> present = rows.map(row -> (int) row.label()).distinct().collect();
    if (present.size() < 2) {
      return Double.NaN;
    }
    return (classes == 2 ? List.of(1) : present)
        .stream()
            .mapToDouble(
                positive -> {
                  JavaRDD<Tuple2<Object, Object>> pairs =
                      rows.map(
                          row ->
                              new Tuple2<>(
                                  probabilities(row.prediction())[positive],
                                  row.label() == positive ? 1.0 : 0.0));
                  BinaryClassificationMetrics curve =
                      new BinaryClassificationMetrics(pairs.rdd(), 0);
                  try {
                    return curve.areaUnderROC();
                  } finally {
                    curve.unpersist();
                  }
                })
            .average()
            .orElseThrow();
  }
}
