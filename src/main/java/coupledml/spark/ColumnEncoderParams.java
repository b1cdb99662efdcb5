package coupledml.spark;

import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;

/** The param that the encoder and its model share. */
public interface ColumnEncoderParams extends Params {
  /** The vector column that this stage adds. */
  default Param<String> outputCol() {
    return ParamFactory.text(this, "outputCol", "the vector column that this stage adds");
  }

  /** The value of {@link #outputCol}. */
  default String getOutputCol() {
    return getOrDefault(outputCol());
  }
}
