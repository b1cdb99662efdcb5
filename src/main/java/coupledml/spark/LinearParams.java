package coupledml.spark;

import org.apache.spark.ml.param.DoubleParam;

/** The params that only the linear learner has. */
public interface LinearParams extends SolverParams {

  /** The bound on g's labeled mean squared error. It needs {@code alphaG}, and replaces λ. */
  default DoubleParam nu() {
    return ParamFactory.nonNegative(
        this,
        "nu",
        "an upper bound on the teacher's mean squared error on the labeled rows; needs alphaG and"
            + " excludes lambdas");
  }

  /** The value of {@link #nu}. */
  default double getNu() {
    return (Double) getOrDefault(nu());
  }
}
