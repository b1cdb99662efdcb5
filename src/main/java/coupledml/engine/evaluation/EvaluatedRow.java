package coupledml.engine.evaluation;

import coupledml.model.PredictionInterval;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A label with the prediction for its row.
 *
 * @param outputs what the model's predictor returned
 * @param group the id of the row's group. Rows of one group are not independent, so a confidence
 *     interval counts groups in place of rows.
 * @param segment a number from 0, or {@link #NO_SEGMENT}
 * @param baseline the outputs of a second model, for the metrics that compare the two
 * @param interval the prediction interval, for its coverage and width
 */
public record EvaluatedRow(
    double label,
    double[] outputs,
    double weight,
    long group,
    int segment,
    double @Nullable [] baseline,
    @Nullable PredictionInterval interval) {

  /** A row with this segment counts only in the overall figures. */
  public static final int NO_SEGMENT = -1;

  public EvaluatedRow(double label, double[] outputs, double weight) {
    this(label, outputs, weight, 0, NO_SEGMENT, null, null);
  }

  public EvaluatedRow inGroup(long other) {
    return new EvaluatedRow(label, outputs, weight, other, segment, baseline, interval);
  }

  public EvaluatedRow inSegment(int other) {
    return new EvaluatedRow(label, outputs, weight, group, other, baseline, interval);
  }

  public EvaluatedRow withBaseline(double[] other) {
    return new EvaluatedRow(label, outputs, weight, group, segment, other, interval);
  }

  public EvaluatedRow withInterval(@Nullable PredictionInterval other) {
    return new EvaluatedRow(label, outputs, weight, group, segment, baseline, other);
  }

  /**
   * Returns the row once for the overall metrics and, if it has a segment, once more for that
   * segment. One pass then computes both.
   */
  List<EvaluatedRow> copies() {
    return segment == NO_SEGMENT ? List.of(this) : List.of(inSegment(NO_SEGMENT), this);
  }
}
