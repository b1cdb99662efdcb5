package coupledml.engine.evaluation;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;

/**
 * The rows that an {@link Evaluator} runs on, on the driver or in Spark. This class only sums and
 * sorts them; the evaluator defines the metrics.
 */
public abstract sealed class EvaluationRows permits DriverRows, SparkRows {

  /**
   * Wraps rows on the driver. If {@code grouped} is false, their groups are ignored and the rows
   * count as independent.
   */
  public static EvaluationRows of(List<EvaluatedRow> rows, boolean grouped) {
    return new DriverRows(rows, grouped);
  }

  /**
   * Wraps an RDD of rows. If {@code grouped} is false, their groups are ignored and the rows count
   * as independent. The RDD is not cached, so each pass computes it again.
   */
  public static EvaluationRows of(JavaRDD<EvaluatedRow> rows, boolean grouped) {
    return new SparkRows(rows, grouped);
  }

  /**
   * Gives two numbers for each quantity that is being averaged: the row's weight and its weighted
   * value.
   */
  interface Terms extends Serializable {
    double[] of(EvaluatedRow row);
  }

  /** The result of ranking the rows by their scores, once for each of the given ROC curves. */
  interface Ranking {
    double area(RocCurve curve);

    /**
     * Sums the rows' {@link RocCurve#influence} by group. The result has a single quantity for each
     * segment.
     */
    GroupSums influence();
  }

  /**
   * Returns the totals of each segment. The totals of all rows are under {@link
   * EvaluatedRow#NO_SEGMENT}.
   */
  abstract Map<Integer, Totals> totals(Evaluator evaluator);

  abstract GroupSums sumByGroup(Terms terms);

  abstract Ranking rank(List<RocCurve> curves);
}
