package coupledml.spark;

import org.apache.spark.ml.param.Param;

/**
 * Per-row explanations. The baseline and the contributions add up to the prediction, or to the
 * probability of the second of two classes, or of the likeliest of more.
 *
 * @param <S> the stage's own class, which setters return
 */
public interface ExplanationParams<S> extends CoupledParams {
  /** The column of the baseline; off unless set. */
  default Param<String> baselineCol() {
    return ParamFactory.text(
        this,
        "baselineCol",
        "the output column for the baseline, to which the contributions are added; off unless set");
  }

  /** The value of {@link #baselineCol}. */
  default String getBaselineCol() {
    return isDefined(baselineCol()) ? getOrDefault(baselineCol()) : "";
  }

  /** Sets {@link #baselineCol}. */
  default S setBaselineCol(String value) {
    return OptionalColumns.with(this, baselineCol(), value);
  }

  /** The column that maps each column of X to its contribution; off unless set. */
  default Param<String> contributionsCol() {
    return ParamFactory.text(
        this,
        "contributionsCol",
        "the output column for a map of each input column's contribution; off unless set");
  }

  /** The value of {@link #contributionsCol}. */
  default String getContributionsCol() {
    return isDefined(contributionsCol()) ? getOrDefault(contributionsCol()) : "";
  }

  /** Sets {@link #contributionsCol}. */
  default S setContributionsCol(String value) {
    return OptionalColumns.with(this, contributionsCol(), value);
  }
}
