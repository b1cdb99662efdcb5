package coupledml.engine.verdict;

import coupledml.Finding;
import coupledml.engine.evaluation.ClusteredMean;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Warns when the held-out errors have so long a tail that the RMSE's interval cannot be trusted.
 *
 * <p>With a label such as a cost, most of the squared error on new rows comes from labels that are
 * too rare to be among a few hundred. An interval that is computed from the sample cannot allow for
 * labels that the sample lacks. Such a sample may have an ordinary kurtosis but is still skewed, so
 * both statistics are tested. The limits were set on simulated normal, Laplace, exponential and
 * log-normal errors.
 */
public final class HeavyTails {
  /** Normal errors have a kurtosis of 3, and Laplace's have 6. */
  private static final double MOST_KURTOSIS = 6;

  private static final double MOST_SKEWNESS = 0.9;

  /** The skewness must also lie this many standard errors from that of normal errors. */
  private static final double STANDARD_ERRORS = 2.5;

  /**
   * A long tail does no harm if the squared error is still spread over this many rows or groups.
   */
  private static final double ENOUGH_GROUPS = 50;

  private HeavyTails() {}

  /**
   * Returns the warning, if it applies. It never does for classes or a 0/1 label, whose errors are
   * bounded.
   */
  public static List<Finding> warnings(HeldOutRows rows) {
    if (rows.task().hasClasses()) {
      return List.of();
    }
    IntToDoubleFunction residual = i -> rows.label(i) - rows.number(i);
    // The residuals are centred first. Otherwise a biased model would look skewed, or its bias
    // would hide a real skew.
    double bias = rows.mean(residual).mean();
    ClusteredMean variance = rows.mean(i -> Math.pow(residual.applyAsDouble(i) - bias, 2));
    if (!(variance.mean() > 0)) {
      return List.of();
    }
    IntToDoubleFunction standardized =
        i -> (residual.applyAsDouble(i) - bias) / Math.sqrt(variance.mean());
    double skewness = rows.mean(i -> Math.pow(standardized.applyAsDouble(i), 3)).mean();
    double kurtosis = rows.mean(i -> Math.pow(standardized.applyAsDouble(i), 4)).mean();
    double skewnessByChance = STANDARD_ERRORS * Math.sqrt(6 / variance.effectiveGroups());
    boolean longTail =
        kurtosis > MOST_KURTOSIS || Math.abs(skewness) > Math.max(MOST_SKEWNESS, skewnessByChance);
    double[] squares = rows.each(i -> rows.weights()[i] * Math.pow(residual.applyAsDouble(i), 2));
    double total = Arrays.stream(squares).sum();
    double[] shares = Arrays.stream(squares).map(square -> square / total).toArray();
    return longTail && effectiveGroups(shares, rows) < ENOUGH_GROUPS
        ? List.of(Finding.text(warning(shares, residual)))
        : List.of();
  }

  /**
   * Returns the effective number of rows or groups that hold the squared error. It is 1 / Σ s²,
   * where s is each group's share of the total squared error.
   */
  private static double effectiveGroups(double[] shares, HeldOutRows rows) {
    Map<Long, Double> byGroup = new HashMap<>();
    for (int i = 0; i < shares.length; i++) {
      byGroup.merge(rows.sample().cluster(i), shares[i], Double::sum);
    }
    return 1 / byGroup.values().stream().mapToDouble(share -> share * share).sum();
  }

  /**
   * Words the warning, which says how few rows hold half of the squared error. It quotes no row's
   * value.
   */
  private static String warning(double[] shares, IntToDoubleFunction residual) {
    List<Integer> largestFirst =
        IntStream.range(0, shares.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -shares[i]))
            .toList();
    int count = 0;
    double held = 0;
    double underPredicted = 0;
    while (held < 0.5) {
      int row = largestFirst.get(count++);
      held += shares[row];
      underPredicted += residual.applyAsDouble(row) > 0 ? shares[row] : 0;
    }
    boolean largeLabels = underPredicted > held / 2;
    return String.format(
        Locale.ROOT,
        "A few large %s decide the RMSE and R²: at least half of the squared error comes from %,d"
            + " of the %,d held-out rows. New rows may hold still larger ones, so the RMSE may lie"
            + " well above its interval. The mean absolute error (MAE) depends on them less. %s",
        largeLabels ? "labels" : "errors",
        count,
        shares.length,
        largeLabels
            ? "If relative errors are what matters, train on the logarithm of the label."
            : "Check the table for outliers.");
  }
}
