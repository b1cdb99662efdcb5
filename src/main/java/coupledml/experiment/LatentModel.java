package coupledml.experiment;

import coupledml.engine.data.Example;
import coupledml.math.Blas;
import coupledml.math.Hashes;
import coupledml.math.RowVector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/**
 * The generator of the paper's Appendix B.4:
 *
 * <pre>
 * W = (ρXA + √(1 − ρ²)·H, V),   Y = X·β + α H·θ + ε
 * </pre>
 *
 * <p>X, H, V and ε are standard normal; β, θ and A's columns are random with length 1. A test row's
 * label is μ(X) = X·β, so the test error holds no label noise.
 */
record LatentModel(double alpha, int nuisance, int labeled, int unlabeled) {
  private static final int X_SIZE = 10;
  private static final int FACTORS = 3;
  private static final double RHO = 0.7;
  private static final int TEST_ROWS = 10_000;

  TrainTestSplit draw(long seed) {
    // Separate streams keep all else equal along a sweep.
    Random random = new Random(Hashes.of(seed, 0));
    Random noise = new Random(Hashes.of(seed, 1));
    double[] beta = unitVector(random, X_SIZE);
    double[] theta = unitVector(random, FACTORS);
    double[][] loadings =
        Stream.generate(() -> unitVector(random, X_SIZE)).limit(FACTORS).toArray(double[][]::new);
    List<Example> test = noiselessRows(random, beta, TEST_ROWS);
    List<Example> training = new ArrayList<>();
    for (int row = 0; row < labeled + unlabeled; row++) {
      double[] x = normal(random, X_SIZE);
      double[] hidden = normal(random, FACTORS);
      double[] w = normal(noise, FACTORS + nuisance);
      for (int k = 0; k < FACTORS; k++) {
        w[k] = RHO * Blas.dot(x, loadings[k]) + Math.sqrt(1 - RHO * RHO) * hidden[k];
      }
      double y = Blas.dot(x, beta) + alpha * Blas.dot(hidden, theta) + random.nextGaussian();
      training.add(Example.of(x, w, row < labeled ? y : Double.NaN));
    }
    return new TrainTestSplit(training, test, seed);
  }

  static List<Example> noiselessRows(Random random, double[] beta, int count) {
    return Stream.generate(() -> normal(random, beta.length))
        .limit(count)
        .map(x -> new Example(RowVector.dense(x), null, Blas.dot(x, beta), 1, 0))
        .toList();
  }

  static double[] normal(Random random, int size) {
    double[] values = new double[size];
    Arrays.setAll(values, i -> random.nextGaussian());
    return values;
  }

  static double[] unitVector(Random random, int size) {
    double[] values = normal(random, size);
    double length = Math.sqrt(Blas.dot(values, values));
    return Arrays.stream(values).map(value -> value / length).toArray();
  }
}
