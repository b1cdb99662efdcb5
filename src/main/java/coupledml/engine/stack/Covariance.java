package coupledml.engine.stack;

/**
 * The covariance function of a Gaussian process prior, in units of the noise variance of a row of
 * weight 1. With v a row whose columns are multiplied by {@code scales},
 *
 * <pre>
 * k(v, v′) = curved·(1 + r)·exp(−r) + linear·v·v′ + a constant,   r = ‖v − v′‖
 * </pre>
 *
 * @param scales the inverse length scale of each column, which is small for a column that matters
 *     little
 * @param curved the amplitude of the Matérn kernel
 * @param linear the amplitude of the linear kernel
 */
public record Covariance(double[] scales, double curved, double linear) {
  /** Returns the prior for a noise variance that is {@code factor} times as large. */
  public Covariance noisier(double factor) {
    return new Covariance(scales, curved / factor, linear / factor);
  }
}
