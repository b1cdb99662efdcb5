package coupledml.engine.stack;

/**
 * The negative log marginal likelihood (the evidence) of standardized targets under a Gaussian
 * process, as a function of the prior's hyperparameters.
 */
interface Evidence {
  /**
   * The number of gradient entries after the per-column ones: one each for {@code curved}, {@code
   * linear} and {@code noise}. The first two are the amplitudes of a {@link Covariance}.
   */
  int AMPLITUDES = 3;

  /**
   * Returns the derivatives with respect to the logarithms of each column's scale, {@code curved},
   * {@code linear} and {@code noise}, in that order.
   */
  double[] gradient(double[] scales, double curved, double linear, double noise);
}
