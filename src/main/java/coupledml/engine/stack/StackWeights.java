package coupledml.engine.stack;

import coupledml.math.Blas;
import coupledml.math.Matrices;
import coupledml.math.SimplexWeights;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Finds the weights of a stack: non-negative weights that sum to one and minimise the squared
 * error. The solution is averaged over Bayesian bootstrap samples of the rows, which overfits far
 * less than a single solution.
 */
public final class StackWeights {
  private static final int DRAWS = 30;

  private static final double NEGLIGIBLE = 0.02;
  private static final double NORMAL_KURTOSIS = 3;

  // To bound memory, clusters are hashed into this many pools, and the bootstrap reweights the
  // pools.
  private static final int POOLS = 251;

  private final int size;
  private int rows;
  private final Map<Long, double[][]> products = new LinkedHashMap<>();

  public StackWeights(int size) {
    this.size = size;
  }

  /**
   * Adds a row with each model's prediction for it. The bootstrap resamples the rows of one cluster
   * together.
   */
  public void add(double[][] predictions, double[] target, double weight, long cluster) {
    double[][] sum = products.computeIfAbsent(cluster % POOLS, unused -> new double[size][size]);
    double[] errors = new double[size];
    rows++;
    for (int k = 0; k < target.length; k++) {
      for (int a = 0; a < size; a++) {
        errors[a] = predictions[a][k] - target[k];
      }
      for (int a = 0; a < size; a++) {
        Blas.addScaled(sum[a], weight * errors[a], errors, 0, size);
      }
    }
  }

  /**
   * Returns the weights, with negligible ones set to zero. If no row was added, all weights are
   * equal.
   */
  public double[] solve(long seed) {
    return solve(seed, entrant -> true, 0);
  }

  /**
   * Returns weights that favour the {@code safe} models. In each bootstrap sample, the other models
   * are used only if they lower the total error by more than {@code penalty} times a typical row's
   * error.
   */
  double[] solve(long seed, IntPredicate safe, double penalty) {
    int[] few = IntStream.range(0, size).filter(safe).toArray();
    double typical =
        IntStream.range(0, size)
                .mapToDouble(
                    e -> products.values().stream().mapToDouble(cluster -> cluster[e][e]).sum())
                .min()
                .orElseThrow()
            / Math.max(1, rows);
    double[] weights = new double[size];
    SplittableRandom random = new SplittableRandom(seed);
    for (int draw = 0; draw < DRAWS; draw++) {
      double[][] total = new double[size][size];

      for (double[][] cluster : products.values()) {
        double factor = random.nextExponential();
        for (int a = 0; a < size; a++) {
          Blas.addScaled(total[a], factor, cluster[a], 0, size);
        }
      }
      Blas.addScaled(weights, 1.0 / DRAWS, cheapest(total, few, penalty * typical), 0, size);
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

  /**
   * Shrinks the weights toward the single model {@code toward}, by the James–Stein rule. The share
   * of the weight that moves to that model is (improvement by chance) / (observed improvement),
   * where an improvement is how much lower the stack's total error is than that model's. So a stack
   * that is much better is hardly changed.
   *
   * @param chance the improvement that is expected by chance, in units of a typical row's error
   */
  double[] shrunk(double[] weights, int toward, double chance, boolean classes) {
    double error = 0;
    double squares = 0;
    double saving = 0;
    for (double[][] cluster : products.values()) {
      double own = Blas.dot(weights, Matrices.times(cluster, weights, size));
      error += own;
      squares += own * own;
      saving += cluster[toward][toward] - own;
    }
    // With a rare class, a few rows hold most of the error, so improvements by chance are larger.
    double typical =
        classes && error > 0 ? squares / error / NORMAL_KURTOSIS : error / Math.max(1, rows);
    double penalty = chance * typical;
    double[] plain = new double[size];
    plain[toward] = 1;
    double share = saving > penalty ? penalty / saving : 1;
    return rows == 0 || share < NEGLIGIBLE ? weights : Matrices.between(weights, plain, share);
  }

  private double[] cheapest(double[][] total, int[] few, double penalty) {
    double[] free = SimplexWeights.minimise(total);
    if (few.length == 0 || few.length == size) {
      return free;
    }
    double[] found = SimplexWeights.minimise(Matrices.select(total, few));
    double[] kept = new double[size];
    IntStream.range(0, few.length).forEach(k -> kept[few[k]] = found[k]);
    ToDoubleFunction<double[]> error =
        weights -> Blas.dot(weights, Matrices.times(total, weights, size));
    return error.applyAsDouble(free) + penalty < error.applyAsDouble(kept) ? free : kept;
  }
}
