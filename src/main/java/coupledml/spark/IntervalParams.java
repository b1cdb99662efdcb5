package coupledml.spark;

import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.Param;

/**
 * Prediction intervals, for regressors and their models. They are off until one of these params is
 * set.
 *
 * @param <S> the stage's own class, which setters return
 */
public interface IntervalParams<S> extends CoupledParams {
  /** The share of labels that the intervals should contain; 0.9 unless set. */
  default DoubleParam intervalLevel() {
    return ParamFactory.level(
        this,
        "intervalLevel",
        "the share of labels that the prediction intervals should contain; 0.9 if only a column is"
            + " set");
  }

  /** The value of {@link #intervalLevel}. */
  default double getIntervalLevel() {
    return isDefined(intervalLevel()) ? (Double) getOrDefault(intervalLevel()) : 0.9;
  }

  /** Sets {@link #intervalLevel}. */
  default S setIntervalLevel(double value) {
    return OptionalColumns.with(this, intervalLevel(), value);
  }

  /** The column of lower bounds; {@code lower} unless set, and empty for none. */
  default Param<String> lowerCol() {
    return ParamFactory.text(
        this,
        "lowerCol",
        "the column of the intervals' lower bounds; named lower if only the level is set");
  }

  /** The value of {@link #lowerCol}. */
  default String getLowerCol() {
    return isDefined(lowerCol()) ? getOrDefault(lowerCol()) : "lower";
  }

  /** Sets {@link #lowerCol}. */
  default S setLowerCol(String value) {
    return OptionalColumns.with(this, lowerCol(), value);
  }

  /** The column of upper bounds; {@code upper} unless set, and empty for none. */
  default Param<String> upperCol() {
    return ParamFactory.text(
        this,
        "upperCol",
        "the column of the intervals' upper bounds; named upper if only the level is set");
  }

  /** The value of {@link #upperCol}. */
  default String getUpperCol() {
    return isDefined(upperCol()) ? getOrDefault(upperCol()) : "upper";
  }

  /** Sets {@link #upperCol}. */
  default S setUpperCol(String value) {
    return OptionalColumns.with(this, upperCol(), value);
  }
}
