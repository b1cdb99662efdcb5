package coupledml.spark;

import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.Param;

/** The params that classifiers and their models add, under MLlib's names. */
public interface ClassifierParams extends CoupledParams {

  /** The column of class probabilities; empty for none. */
  default Param<String> probabilityCol() {
    return ParamFactory.text(
        this, "probabilityCol", "the column of class probabilities; empty for none");
  }

  /** The value of {@link #probabilityCol}. */
  default String getProbabilityCol() {
    return getOrDefault(probabilityCol());
  }

  /** The column of class scores before they become probabilities; empty for none. */
  default Param<String> rawPredictionCol() {
    return ParamFactory.text(
        this,
        "rawPredictionCol",
        "the column of class scores before they become probabilities; empty for none");
  }

  /** The value of {@link #rawPredictionCol}. */
  default String getRawPredictionCol() {
    return getOrDefault(rawPredictionCol());
  }

  /** The probability above which the second of two classes is predicted. */
  default DoubleParam threshold() {
    return ParamFactory.fraction(
        this, "threshold", "the probability above which the second of two classes is predicted");
  }

  /** The value of {@link #threshold}. */
  default double getThreshold() {
    return (Double) getOrDefault(threshold());
  }
}
