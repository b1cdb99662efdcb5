package coupledml.spark;

import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.Param;

/** The params that only SVM+ has. */
public interface SvmPlusParams extends ClassifierParams {

  /** The cost C of a unit of slack; unset to tune it. */
  default DoubleParam c() {
    return ParamFactory.positive(this, "c", "the cost C of a unit of slack; unset to tune it");
  }

  /** The value of {@link #c}. */
  default double getC() {
    return (Double) getOrDefault(c());
  }

  /** The ridge on the correcting function; unset to tune it. */
  default DoubleParam gamma() {
    return ParamFactory.positive(
        this, "gamma", "the ridge penalty of the correcting function; unset to tune it");
  }

  /** The value of {@link #gamma}. */
  default double getGamma() {
    return (Double) getOrDefault(gamma());
  }

  /** The kernel of the correcting function. */
  default Param<String> correctingKernel() {
    return ParamFactory.choice(
        this, "correctingKernel", "the kernel of the correcting function", "rbf", "linear");
  }

  /** The value of {@link #correctingKernel}. */
  default String getCorrectingKernel() {
    return getOrDefault(correctingKernel());
  }

  /** What the correcting function sees. */
  default Param<String> correctingView() {
    return ParamFactory.choice(
        this, "correctingView", "what the correcting function sees", "W", "XW");
  }

  /** The value of {@link #correctingView}. */
  default String getCorrectingView() {
    return getOrDefault(correctingView());
  }
}
