package coupledml.engine.stack;

import coupledml.math.Blas;
import coupledml.math.Cancellation;
import coupledml.math.ColumnStats;
import coupledml.math.Moments;
import coupledml.math.RowVector;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Tunes a {@link Covariance} by maximising the marginal likelihood of the labels, which needs no
 * validation set. Adam minimises
 *
 * <pre>
 * −log p(y | θ)  +  Σ_j (θ_j − guess_j)² / (2·spread²)
 * </pre>
 *
 * <p>over θ, which holds the logarithms of the columns' scales, of the amplitudes {@code curved}
 * and {@code linear}, of the noise variance, and of one factor that multiplies all the scales. The
 * spread is given for the columns' scales, and is 1 for the other entries.
 */
final class MarginalLikelihood {
  private static final int STEPS = 12;
  private static final int MOST_ROWS = 300;
  private static final int MOST_LINEAR_ROWS = 5000;
  private static final double STEP = 0.35;
  private static final double MOMENTUM = 0.7;
  private static final double MEMORY = 0.9;
  // Adam's epsilon. It is large, so that a column with a tiny gradient takes small steps.
  private static final double DAMPING = 0.3;
  private static final double LEAST_NOISE = 1e-5;

  private final Evidence evidence;
  private final boolean curved;
  private final int columns;
  private final int stride;
  private final double[] guess;
  private final double[] point;

  /**
   * Starts from the given scales, normalised so that a typical distance between rows is 1. If
   * {@code curved} is false, the prior is linear. The numbers of steps and of rows are divided by
   * {@code stride}.
   */
  MarginalLikelihood(
      Instances all, boolean rankNormalised, boolean curved, double[] scales, int stride) {
    this.stride = stride;
    boolean byMoments = !curved && scales.length < Math.min(MOST_ROWS / stride, all.size());
    Instances data = all.thinned((byMoments ? MOST_LINEAR_ROWS : MOST_ROWS) / stride);
    double[][] rows = data.scaled(rankNormalised);
    this.evidence =
        byMoments
            ? new LinearEvidence(
                Moments.of(scales.length, i -> rows[i], standardized(data), data.weights()),
                rows.length)
            : new KernelEvidence(rows, standardized(data), data.weights());
    this.curved = curved;
    this.columns = scales.length;
    double width = typicalDistance(rows, scales);
    this.guess =
        DoubleStream.concat(
                Arrays.stream(scales).map(scale -> Math.log(scale / width)),
                DoubleStream.of(0, curved ? -1 : 0, -1, 0))
            .toArray();
    this.point = guess.clone();
  }

  /** The root mean square distance of two scaled rows, or 1 if all are equal. */
  private static double typicalDistance(double[][] rows, double[] scales) {
    ColumnStats stats = new ColumnStats(scales.length);
    Arrays.stream(rows).forEach(row -> stats.add(RowVector.dense(row), 1));
    double square =
        2
            * IntStream.range(0, scales.length)
                .mapToDouble(j -> stats.variance(j) * scales[j] * scales[j])
                .sum();
    return square > 1e-12 ? Math.sqrt(square) : 1;
  }

  private static double[][] standardized(Instances data) {
    double[][] centred =
        IntStream.range(0, data.outputs())
            .mapToObj(
                k -> {
                  double mean = data.mean(k);
                  return Arrays.stream(data.targets()[k]).map(value -> value - mean).toArray();
                })
            .toArray(double[][]::new);
    double deviation =
        Math.sqrt(
            Arrays.stream(centred).mapToDouble(values -> Blas.dot(values, values)).sum()
                / data.size()
                / data.outputs());
    return Arrays.stream(centred)
        .map(
            values ->
                Arrays.stream(values).map(value -> deviation > 0 ? value / deviation : 0).toArray())
        .toArray(double[][]::new);
  }

  /**
   * Continues the optimisation from where the last call ended. {@code spread} is the prior standard
   * deviation of the log scales around their initial guess.
   */
  Covariance tune(double spread) {
    double[] velocity = new double[point.length];
    double[] squares = new double[point.length];
    int steps = STEPS / stride;
    for (int step = 1; step <= steps; step++) {
      Cancellation.check();
      double[] gradient =
          Arrays.copyOf(
              evidence.gradient(scales(), amplitude(), Math.exp(point[columns + 1]), noise()),
              point.length);
      gradient[point.length - 1] = Arrays.stream(gradient, 0, columns).sum();
      double size =
          STEP
              * Math.sqrt(stride)
              * Math.min(1, 2.0 * (steps + 1 - step) / steps)
              * Math.sqrt(1 - Math.pow(MEMORY, step))
              / (1 - Math.pow(MOMENTUM, step));
      for (int j = 0; j < point.length; j++) {
        double variance = j < columns ? spread * spread : 1;
        double slope = gradient[j] + (point[j] - guess[j]) / variance;
        velocity[j] += (1 - MOMENTUM) * (slope - velocity[j]);
        squares[j] += (1 - MEMORY) * (slope * slope - squares[j]);
        point[j] -= size * velocity[j] / (Math.sqrt(squares[j]) + DAMPING / variance);
      }
    }
    return new Covariance(scales(), amplitude() / noise(), Math.exp(point[columns + 1]) / noise());
  }

  private double[] scales() {
    return IntStream.range(0, columns)
        .mapToDouble(j -> Math.exp(point[j] + point[point.length - 1]))
        .toArray();
  }

  private double amplitude() {
    return curved ? Math.exp(point[columns]) : 0;
  }

  private double noise() {
    return LEAST_NOISE + Math.exp(point[columns + 2]);
  }
}
