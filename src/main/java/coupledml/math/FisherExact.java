package coupledml.math;

/**
 * Fisher's exact test of two proportions. Commons Math has the hypergeometric distribution, but
 * scoring must run without the libraries that come with Spark.
 */
public final class FisherExact {
  private FisherExact() {}

  /**
   * The one-sided p-value for the new rows' share being higher than the reference's. It is 1 if the
   * share is not higher.
   */
  public static double pValueOfRise(long before, long rowsBefore, long now, long rowsNow) {
    if ((double) now * rowsBefore <= (double) before * rowsNow) {
      return 1;
    }
    long marked = before + now;
    double term =
        Math.exp(
            logChoose(rowsBefore, before)
                + logChoose(rowsNow, now)
                - logChoose(rowsBefore + rowsNow, marked));
    double sum = 0;
    // Each term is the chance that only k of the marked rows are reference rows.
    for (long k = before; term > 1e-12 * sum; k--) {
      sum += term;
      term *= (double) k * (rowsNow - marked + k) / (rowsBefore - k + 1.0) / (marked - k + 1.0);
    }
    return Math.min(1, sum);
  }

  private static double logChoose(long n, long k) {
    return logFactorial(n) - logFactorial(k) - logFactorial(n - k);
  }

  /** Uses Stirling's series from n = 16 on, where it is accurate to nine decimal places. */
  private static double logFactorial(long n) {
    if (n < 16) {
      return n < 2 ? 0 : Math.log((double) n) + logFactorial(n - 1);
    }
    double x = (double) n;
    return x * Math.log(x) - x + Math.log(2 * Math.PI * x) / 2 + (1 - 1 / (30 * x * x)) / (12 * x);
  }
}
