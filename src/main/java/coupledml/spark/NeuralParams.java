package coupledml.spark;

import org.apache.spark.ml.param.IntArrayParam;

/** The params that only the perceptrons have. */
public interface NeuralParams extends IterationParams {

  /** The widths of the hidden layers of f; none makes it linear. */
  default IntArrayParam hiddenLayersF() {
    return ParamFactory.widths(
        this, "hiddenLayersF", "the widths of the model's hidden layers; none makes it linear");
  }

  /** The value of {@link #hiddenLayersF}. */
  default int[] getHiddenLayersF() {
    return getOrDefault(hiddenLayersF());
  }

  /** The widths of the hidden layers of g; none makes it linear. */
  default IntArrayParam hiddenLayersG() {
    return ParamFactory.widths(
        this, "hiddenLayersG", "the widths of the teacher's hidden layers; none makes it linear");
  }

  /** The value of {@link #hiddenLayersG}. */
  default int[] getHiddenLayersG() {
    return getOrDefault(hiddenLayersG());
  }
}
