package coupledml.engine.stack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.engine.data.Example;
import coupledml.engine.data.Layout;
import coupledml.math.Blas;
import coupledml.math.Moments;
import coupledml.model.predictor.Predictor;
import coupledml.model.task.Regression;
import coupledml.testing.Generated;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The Gaussian process against its textbook formulas, in Commons Math's dense algebra. */
class GaussianProcessTest {
  private static final List<Example> ROWS =
      Generated.rows(3, 25, 0, 3, 1, 1, 0.5).stream()
          .map(row -> row.withWeight(1 + row.x().get(0) * row.x().get(0)))
          .toList();
  private static final Features FEATURES = Features.of(ROWS, Layout.numbered(3, 1)).leading(3);
  private static final Instances DATA = Instances.labeled(FEATURES, new Regression(), ROWS);
  private static final double[][] X = DATA.scaled(true);
  private static final double[] LOGS = {-0.3, 0.2, -1, 0.4, -0.5, -1.2};

  private static double kernel(
      double[] logs, boolean curved, double constant, double[] a, double[] b) {
    double squares = 0;
    double dot = 0;
    for (int j = 0; j < 3; j++) {
      squares += Math.exp(2 * logs[j]) * (a[j] - b[j]) * (a[j] - b[j]);
      dot += Math.exp(2 * logs[j]) * a[j] * b[j];
    }
    double r = Math.sqrt(squares);
    return (curved ? Math.exp(logs[3]) * (1 + r) * Math.exp(-r) : 0)
        + Math.exp(logs[4]) * dot
        + constant;
  }

  private static LUDecomposition covariance(double[] logs, boolean curved, double constant) {
    double[][] k = new double[X.length][X.length];
    for (int a = 0; a < X.length; a++) {
      for (int b = 0; b < X.length; b++) {
        k[a][b] =
            kernel(logs, curved, constant, X[a], X[b])
                + (a == b ? Math.exp(logs[5]) / DATA.weights()[a] : 0);
      }
    }
    return new LUDecomposition(MatrixUtils.createRealMatrix(k));
  }

  private static double[] dual(LUDecomposition k) {
    return k.getSolver().solve(MatrixUtils.createRealVector(DATA.targets()[0])).toArray();
  }

  /** A huge constant in the kernel stands for the free intercept. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theGradientIsThatOfTheLikelihood(boolean curved) {
    Evidence evidence =
        curved
            ? new KernelEvidence(X, DATA.targets(), DATA.weights())
            : new LinearEvidence(
                Moments.of(X[0].length, i -> X[i], DATA.targets(), DATA.weights()), X.length);
    double[] at = Arrays.stream(LOGS).map(Math::exp).toArray();
    double[] differences =
        IntStream.range(0, LOGS.length)
            .mapToDouble(
                j ->
                    DoubleStream.of(1, -1)
                            .map(
                                sign -> {
                                  double[] logs = LOGS.clone();
                                  logs[j] += sign * 1e-3;
                                  LUDecomposition k = covariance(logs, curved, curved ? 1 : 1e5);
                                  return sign
                                      * (Blas.dot(dual(k), DATA.targets()[0])
                                          + Math.log(k.getDeterminant()))
                                      / 2;
                                })
                            .sum()
                        / 2e-3)
            .toArray();
    assertThat(evidence.gradient(Arrays.copyOf(at, 3), curved ? at[3] : 0, at[4], at[5]))
        .containsExactly(differences, within(1e-3));
  }

  @Test
  void withEveryRowACentreTheRegressionIsThePosteriorMean() {
    double[] at = Arrays.stream(LOGS).map(Math::exp).toArray();
    Predictor f =
        new KernelRegression(DATA, true, Arrays.copyOf(at, 3), X.length)
            .solve(at[3] / at[5], at[4] / at[5])
            .get(0);
    double[] dual = dual(covariance(LOGS, true, 1e6));
    for (Example row : Generated.rows(4, 10, 0, 3, 1, 1, 1)) {
      double[] x = FEATURES.rankNormalisation().apply(row.x());
      assertThat(f.predict(row.x())[0])
          .isCloseTo(
              IntStream.range(0, X.length)
                  .mapToDouble(i -> dual[i] * kernel(LOGS, true, 1e6, x, X[i]))
                  .sum(),
              within(1e-3));
    }
  }

  @Test
  void theEvidenceFindsTheColumnThatMatters() {
    List<Example> rows =
        Generated.rows(5, 80, 0, 6, 1, 0, 0).stream()
            .map(row -> Generated.withLabel(row, Math.sin(2 * row.x().get(4))))
            .toList();
    Instances data =
        Instances.labeled(
            Features.of(rows, Layout.numbered(6, 1)).leading(6), new Regression(), rows);
    double[] scales = KernelRegression.tunedScales(data, new double[] {1, 1, 1, 1, 1, 1}, 1);
    assertThat(IntStream.of(0, 1, 2, 3, 5).mapToDouble(j -> scales[4] / scales[j]))
        .allMatch(ratio -> ratio > 5);
  }
}
