package coupledml.engine.stack;

/**
 * A Gaussian process prior, relative to the noise of a row of weight 1. With v the scaled row,
 *
 * <pre>
 * k(v, v′) = curved·(1 + r)·exp(−r) + linear·v·v′ + a constant,   r = ‖v − v′‖
 * </pre>
 *
 * @param scales of each column; one that matters little has a small scale
 */
public record Covariance(double[] scales, double curved, double linear) {
  /** Returns the prior for a noise variance that is {@code factor} times as large. */
  public Covariance noisier(double factor) {
    return new Covariance(scales, curved / factor, linear / factor);
  }
}
