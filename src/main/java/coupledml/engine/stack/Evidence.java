package coupledml.engine.stack;

/**
 * The negative log likelihood of standardized targets under a Gaussian process, as a function of
 * its prior.
 */
interface Evidence {
  /** How many entries of a gradient follow those of the columns. */
  int AMPLITUDES = 3;

  /**
   * The derivatives by the logarithms of each column's scale, of {@code curved}, of {@code linear}
   * and of {@code noise}.
   */
  double[] gradient(double[] scales, double curved, double linear, double noise);
}
