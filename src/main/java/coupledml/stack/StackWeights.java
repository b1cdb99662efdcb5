package coupledml.stack;

import coupledml.math.Kernels;
import coupledml.math.SimplexWeights;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Non-negative weights that sum to one and minimise a squared error, averaged over Bayesian
 * bootstraps of the rows. The average follows chance far less than one minimum does.
 */
public final class StackWeights {
  private static final int DRAWS = 30;
  private static final double ROWS_OF_DOUBT = 10;
  private static final double NEGLIGIBLE = 0.02;

  // Units are pooled into this many, which the draws then weigh.
  private static final int POOLS = 251;

  private final int size;
  private int rows;
  private final Map<Long, double[][]> products = new LinkedHashMap<>();

  public StackWeights(int size) {
    this.size = size;
  }

  /** Adds a row with each entrant's prediction. The rows of one unit are redrawn together. */
  public void add(double[][] predictions, double[] target, double weight, long unit) {
    double[][] sum = products.computeIfAbsent(unit % POOLS, unused -> new double[size][size]);
    double[] errors = new double[size];
    rows++;
    for (int k = 0; k < target.length; k++) {
      for (int a = 0; a < size; a++) {
        errors[a] = predictions[a][k] - target[k];
      }
      for (int a = 0; a < size; a++) {
        Kernels.addScaled(sum[a], weight * errors[a], errors, 0, size);
      }
    }
  }

  /** The weights, with the negligible ones dropped. Without any row they are equal. */
  public double[] solve(long seed) {
    return solve(seed, entrant -> false);
  }

  /**
   * The same, where giving all weight to the flexible entrants costs as much as the errors of ten
   * rows. So few labels keep to the simple ones unless they show a reason.
   */
  double[] solve(long seed, IntPredicate flexible) {
    double cost =
        ROWS_OF_DOUBT
            / Math.max(1, rows)
            * IntStream.range(0, size)
                .mapToDouble(e -> products.values().stream().mapToDouble(unit -> unit[e][e]).sum())
                .min()
                .orElseThrow();
    double[] weights = new double[size];
    SplittableRandom random = new SplittableRandom(seed);
    for (int draw = 0; draw < DRAWS; draw++) {
      double[][] total = new double[size][size];
      for (int at = 0; at < size * size; at++) {
        total[at / size][at % size] =
            flexible.test(at / size) && flexible.test(at % size) ? cost : 0;
      }
      for (double[][] unit : products.values()) {
        double factor = random.nextExponential();
        for (int a = 0; a < size; a++) {
          Kernels.addScaled(total[a], factor, unit[a], 0, size);
        }
      }
      Kernels.addScaled(weights, 1.0 / DRAWS, SimplexWeights.minimise(total), 0, size);
    }
    double[] kept =
        Arrays.stream(weights)
            .map(
                weight ->
                    products.isEmpty() ? 1 : weight < Math.min(NEGLIGIBLE, 0.5 / size) ? 0 : weight)
            .toArray();
    double total = Arrays.stream(kept).sum();
    return Arrays.stream(kept).map(weight -> weight / total).toArray();
  }
}
