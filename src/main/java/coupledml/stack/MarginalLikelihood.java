package coupledml.stack;

import coupledml.math.Cholesky;
import coupledml.math.ColumnStats;
import coupledml.math.Kernels;
import coupledml.math.Matrices;
import coupledml.math.RowVector;
import coupledml.model.predictor.MaternBasis;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Tunes a {@link Covariance} by the evidence of the labels, which needs none held out. Adam
 * descends
 *
 * <pre>
 * Σ_outputs (yᵀK⁻¹y + log det K) / 2  +  Σ_j (θ_j − prior_j)² / (2·spread²)
 * </pre>
 *
 * <p>over the logarithms θ of the columns' scales, a common width, the two amplitudes and the
 * noise.
 */
final class MarginalLikelihood {
  static final int STEPS = 12;
  static final int MOST_ROWS = 300;

  private static final double STEP = 0.35;
  private static final double MOMENTUM = 0.7;
  private static final double MEMORY = 0.9;

  private static final double LEAST_NOISE = 1e-5;

  private final double[][] rows;
  private final double[][] targets;
  private final double[] weights;
  private final boolean curved;
  private final int columns;
  // The logarithms: each column's scale, then the width, the curved and linear amplitudes, and the
  // noise.
  private final double[] point;
  private final double[] prior;

  /**
   * Starts from these scales, with distances of about 1. Without {@code curved} the prior is
   * linear.
   */
  MarginalLikelihood(Instances all, boolean squashed, boolean curved, double[] scales) {
    Instances data = all.thinned(MOST_ROWS);
    this.rows = data.scaled(squashed);
    this.targets = standardized(data);
    this.weights = data.weights();
    this.curved = curved;
    this.columns = scales.length;
    this.prior = new double[columns + 4];
    double width = typicalDistance(rows, scales);
    for (int j = 0; j < columns; j++) {
      prior[j] = Math.log(scales[j] / width);
    }

    prior[columns + 2] = curved ? -1 : 0;
    prior[columns + 3] = -1;
    this.point = prior.clone();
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
            Arrays.stream(centred).mapToDouble(values -> Kernels.dot(values, values)).sum()
                / data.size()
                / data.outputs());
    return Arrays.stream(centred)
        .map(
            values ->
                Arrays.stream(values).map(value -> deviation > 0 ? value / deviation : 0).toArray())
        .toArray(double[][]::new);
  }

  /**
   * Descends from where the last call ended. {@code spread} is how far the log scales may stray.
   */
  Covariance tune(double spread, int steps) {
    double[] velocity = new double[point.length];
    double[] squares = new double[point.length];
    for (int step = 1; step <= steps; step++) {
      double[] gradient = gradient();
      double size =
          STEP
              * Math.min(1, 2.0 * (steps + 1 - step) / steps)
              * Math.sqrt(1 - Math.pow(MEMORY, step))
              / (1 - Math.pow(MOMENTUM, step));
      for (int j = 0; j < point.length; j++) {
        double variance = j < columns ? spread * spread : 1;
        double slope = gradient[j] + (point[j] - prior[j]) / variance;
        velocity[j] += (1 - MOMENTUM) * (slope - velocity[j]);
        squares[j] += (1 - MEMORY) * (slope * slope - squares[j]);
        // The constant keeps a column that the labels hardly speak of from taking whole steps.
        point[j] -= size * velocity[j] / (Math.sqrt(squares[j]) + 0.3 / variance);
      }
    }
    return new Covariance(scales(), amplitude() / noise(), Math.exp(point[columns + 2]) / noise());
  }

  private double[] scales() {
    return IntStream.range(0, columns)
        .mapToDouble(j -> Math.exp(point[j] + point[columns]))
        .toArray();
  }

  private double amplitude() {
    return curved ? Math.exp(point[columns + 1]) : 0;
  }

  private double noise() {
    return LEAST_NOISE + Math.exp(point[columns + 3]);
  }

  /** Each derivative is Σ G·∂K / 2 over all pairs, where G = outputs·K⁻¹ − Σ ααᵀ and α = K⁻¹y. */
  private double[] gradient() {
    int size = rows.length;
    MaternBasis basis = MaternBasis.around(rows, scales());
    double[][] v = basis.centres();
    double amplitude = amplitude();
    double linear = Math.exp(point[columns + 2]);
    double[][] matern = new double[size][];
    double[][] decays = new double[size][];
    double[][] dots = new double[size][];
    double[][] covariance = new double[size][size];
    for (int a = 0; a < size; a++) {
      matern[a] = basis.distances(rows[a], a + 1);
      decays[a] = new double[a + 1];
      dots[a] = new double[a + 1];
      for (int b = 0; b <= a; b++) {
        double r = matern[a][b];
        dots[a][b] = linear * (basis.squares()[a] + basis.squares()[b] - r * r) / 2;
        decays[a][b] = curved ? amplitude * Math.exp(-r) : 0;
        matern[a][b] = (1 + r) * decays[a][b];
        covariance[b][a] = matern[a][b] + dots[a][b] + 1;
      }
      covariance[a][a] += noise() / weights[a];
    }
    double[][] g = Cholesky.of(covariance).inverse();
    double[][] duals =
        Arrays.stream(targets).map(y -> Matrices.times(g, y, size)).toArray(double[][]::new);

    double[] gradient = new double[point.length];
    double[] decaySums = new double[size];
    double[][] scaled = Matrices.transpose(v, size);
    double[] pulls = new double[size];
    for (int a = 0; a < size; a++) {
      for (int b = 0; b <= a; b++) {
        double entry = targets.length * g[a][b];
        for (double[] dual : duals) {
          entry -= dual[a] * dual[b];
        }
        gradient[columns + 3] += a == b ? entry * noise() / weights[a] / 2 : 0;
        // A pair below the diagonal stands for two.
        entry *= a == b ? 0.5 : 1;
        gradient[columns + 1] += entry * matern[a][b];
        gradient[columns + 2] += entry * dots[a][b];
        decaySums[a] += entry * decays[a][b];
        decaySums[b] += entry * decays[a][b];
        pulls[b] = 2 * entry * (decays[a][b] + linear);
      }
      double[] pulled = new double[columns];
      Kernels.addRows(pulled, pulls, scaled, 0, a + 1, columns);
      for (int j = 0; j < columns; j++) {
        gradient[j] += scaled[a][j] * pulled[j];
      }
    }
    for (int j = 0; j < columns; j++) {
      for (int a = 0; a < size; a++) {
        gradient[j] -= decaySums[a] * v[j][a] * v[j][a];
      }
      gradient[columns] += gradient[j];
    }
    return gradient;
  }
}
