package coupledml.spark;

import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;

/** When an iterative solver stops. */
public interface IterationParams extends CoupledParams {

  /** The most passes or rounds that the solver makes. */
  default IntParam maxIter() {
    return ParamFactory.atLeast(
        this, "maxIter", "the maximum number of passes or rounds that the solver makes", 1);
  }

  /** The value of {@link #maxIter}. */
  default int getMaxIter() {
    return (Integer) getOrDefault(maxIter());
  }

  /** The change below which the solver has converged. */
  default DoubleParam tol() {
    return ParamFactory.nonNegative(this, "tol", "the change below which the solver has converged");
  }

  /** The value of {@link #tol}. */
  default double getTol() {
    return (Double) getOrDefault(tol());
  }
}
