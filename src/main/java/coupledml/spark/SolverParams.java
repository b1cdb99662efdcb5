package coupledml.spark;

import org.apache.spark.ml.param.Param;

/** How the linear and logistic learners solve. */
public interface SolverParams extends IterationParams {

  /**
   * The solver: {@code normal} is exact, and {@code iterative} is matrix-free. {@code auto} uses
   * the exact solver if the problem is small enough.
   */
  default Param<String> solver() {
    return ParamFactory.choice(
        this,
        "solver",
        "the solver: normal is exact, iterative is matrix-free, and auto uses normal up to its size"
            + " limit",
        "auto",
        "normal",
        "iterative");
  }

  /** The value of {@link #solver}. */
  default String getSolver() {
    return getOrDefault(solver());
  }
}
