package coupledml.engine.stack;

import coupledml.math.Blas;
import coupledml.math.Iteration;
import coupledml.math.Matrices;
import coupledml.math.QuasiNewton;
import coupledml.math.Softmax;
import coupledml.model.predictor.LinearPredictor;
import coupledml.model.predictor.LogisticPredictor;
import coupledml.model.predictor.Predictor;
import coupledml.model.predictor.RankNormalisedPredictor;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Logistic or softmax regression on soft labels, by L-BFGS. It minimises Σ weight·CE(target, p) +
 * Σ_j (β_j / deviation_j)² / 2.
 */
public final class SoftmaxRegression {
  private static final Iteration LIMITS = new Iteration(100, 1e-3);
  // A weak prior on the intercept, which keeps it finite for a class that has no rows.
  private static final double INTERCEPT_DEVIATION = 10;

  private SoftmaxRegression() {}

  /**
   * Fits the model. {@code deviations} are the prior standard deviations of the coefficients.
   * Without rank normalisation, the model is linear in the raw columns.
   */
  public static Predictor fit(Instances data, boolean rankNormalised, double[] deviations) {
    double[][] rows = data.scaled(rankNormalised);
    int width = deviations.length + 1;
    double[][] columns = Arrays.copyOf(Matrices.transpose(rows, deviations.length), width);
    columns[width - 1] = DoubleStream.generate(() -> 1).limit(rows.length).toArray();
    double[] penalties =
        IntStream.range(0, width)
            .mapToDouble(j -> Math.pow(j < width - 1 ? deviations[j] : INTERCEPT_DEVIATION, -2))
            .toArray();
    // Precondition: in these units the second derivative along each coefficient is at most about 1.
    double[] units =
        IntStream.range(0, width)
            .mapToDouble(j -> 1 / Math.sqrt(penalties[j] + Blas.dot(columns[j], columns[j]) / 4))
            .toArray();
    Function<double[], double[][]> coefficients =
        point ->
            IntStream.range(0, data.outputs())
                .mapToObj(
                    k ->
                        IntStream.range(0, width)
                            .mapToDouble(j -> units[j] * point[k * width + j])
                            .toArray())
                .toArray(double[][]::new);
    double[] solution =
        QuasiNewton.solve(
                point -> {
                  double[][] beta = coefficients.apply(point);
                  double[][] residuals = residuals(data, columns, beta);
                  double[] gradient = new double[point.length];
                  for (int k = 0; k < beta.length; k++) {
                    double[] sums = new double[width];
                    Blas.addRows(sums, residuals[k], rows, 0, rows.length, width - 1);
                    sums[width - 1] = Blas.dot(residuals[k], columns[width - 1]);
                    for (int j = 0; j < width; j++) {
                      gradient[k * width + j] = units[j] * (sums[j] + penalties[j] * beta[k][j]);
                    }
                  }
                  return gradient;
                },
                width * data.outputs(),
                Blas::maxAbs,
                LIMITS)
            .point();
    Stream<LinearPredictor> logits =
        Arrays.stream(coefficients.apply(solution))
            .map(beta -> new LinearPredictor(beta[width - 1], Arrays.copyOf(beta, width - 1)));
    return rankNormalised
        ? data.model(
            List.of(
                new RankNormalisedPredictor(
                    data.features().rankNormalisation(), new LogisticPredictor(logits.toList()))),
            false)
        : new LogisticPredictor(logits.map(data.features().standard()::folded).toList());
  }

  private static double[][] residuals(Instances data, double[][] columns, double[][] beta) {
    double[][] scores = new double[beta.length][data.size()];
    for (int k = 0; k < beta.length; k++) {
      Blas.addRows(scores[k], beta[k], columns, 0, columns.length, data.size());
    }
    double[] shares = new double[beta.length];
    for (int i = 0; i < data.size(); i++) {
      for (int k = 0; k < shares.length; k++) {
        shares[k] = scores[k][i];
      }
      if (shares.length == 1) {
        shares[0] = Softmax.sigmoid(shares[0]);
      } else {
        Softmax.inPlace(shares);
      }
      for (int k = 0; k < shares.length; k++) {
        scores[k][i] = data.weights()[i] * (shares[k] - data.targets()[k][i]);
      }
    }
    return scores;
  }
}
