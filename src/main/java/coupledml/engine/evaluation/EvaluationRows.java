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

  /** Unless they are {@code grouped}, each row is a group of its own. */
  public static EvaluationRows of(List<EvaluatedRow> rows, boolean grouped) {
    return new DriverRows(rows, grouped);
  }

  /**
   * Unless they are {@code grouped}, each row is a group of its own. The rows are computed once for
   * each pass, and are not cached.
   */
  public static EvaluationRows of(JavaRDD<EvaluatedRow> rows, boolean grouped) {
    return new SparkRows(rows, grouped);
  }

  /** For each of some quantities, a row's weight and its weighted value. */
  interface Terms extends Serializable {
    double[] of(EvaluatedRow row);
  }

  /** The rows in the order of their scores on some ROC curves. */
  interface Ranking {
    double area(RocCurve curve);

    /** Each segment's one quantity is the rows' {@link RocCurve#influence}. */
    GroupSums influence();
  }

  /** By segment, with all rows under {@link EvaluatedRow#NO_SEGMENT}. */
  abstract Map<Integer, Totals> totals(Evaluator evaluator);

  abstract GroupSums sumByGroup(Terms terms);

  abstract Ranking rank(List<RocCurve> curves);
}
