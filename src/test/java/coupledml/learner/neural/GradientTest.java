package coupledml.learner.neural;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import coupledml.engine.data.Example;
import coupledml.engine.select.LossWeights;
import coupledml.learner.glm.Link;
import coupledml.learner.glm.Phase;
import coupledml.math.Blas;
import coupledml.math.Iteration;
import coupledml.math.QuasiNewton;
import coupledml.math.RowVector;
import coupledml.math.Softmax;
import coupledml.model.predictor.NeuralPredictor;
import coupledml.model.predictor.Scaling;
import coupledml.testing.Generated;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GradientTest {

  private static double loss(
      NetworkPair pair, Perceptron net, double[] parameters, RowVector input, double[] target) {
    double[][] mix = pair.link().isIdentity() ? new double[][] {{1}} : pair.link().basis();
    double[] outputs =
        new NeuralPredictor(
                pair.scaling().leading(input.size()), List.of(net.export(parameters, mix, 0)))
            .predict(input);
    return pair.link().isIdentity()
        ? Math.pow(outputs[0] - target[0], 2) / 2
        : IntStream.range(0, outputs.length)
            .mapToDouble(k -> target[k] * Softmax.logLoss(outputs, k))
            .sum();
  }

  private static double[] means(
      NetworkPair pair, Perceptron net, double[] parameters, RowVector input) {
    double[][] mix = pair.link().isIdentity() ? new double[][] {{1}} : pair.link().basis();
    double[] outputs =
        new NeuralPredictor(
                pair.scaling().leading(input.size()), List.of(net.export(parameters, mix, 0)))
            .predict(input);
    return pair.link().isIdentity() ? outputs : Softmax.of(outputs);
  }

  /** Each network's own loss is differentiated, with the other's soft labels held still. */
  @ParameterizedTest
  @ValueSource(ints = {0, 2, 3})
  void matchesFiniteDifferences(int classes) {
    List<Example> drawn = Generated.rows(1, 10, 20, 3, 2, 1, 1);
    List<Example> rows = classes == 0 ? drawn : Generated.classes(drawn, classes);
    NetworkPair pair =
        new NetworkPair(
            classes == 0 ? Link.IDENTITY : Link.ofClasses(classes),
            new Scaling(new double[5], new double[] {1, 1, 1, 1, 1}),
            3,
            0,
            1,
            new int[] {5, 3},
            new int[] {6});
    LossWeights terms = LossWeights.coupled(2.5).withPenalties(0, 0);
    double[] at = new SplittableRandom(1).doubles(pair.g(terms).end(), -1, 1).toArray();
    double[] gradient = pair.gradient(pair.blocks(rows).iterator(), terms, Phase.JOINT, at);
    ToDoubleFunction<double[]> total =
        moved ->
            rows.stream()
                .mapToDouble(
                    row -> {
                      RowVector z = row.x().followedBy(row.w());
                      double[] label =
                          classes == 0
                              ? new double[] {row.label()}
                              : IntStream.range(0, classes)
                                  .mapToDouble(k -> k == row.label() ? 1 : 0)
                                  .toArray();
                      return loss(
                              pair,
                              pair.f(),
                              moved,
                              row.x(),
                              row.isLabeled() ? label : means(pair, pair.g(terms), at, z))
                          + (row.isLabeled() ? 2.5 : 1)
                              * loss(
                                  pair,
                                  pair.g(terms),
                                  moved,
                                  z,
                                  row.isLabeled() ? label : means(pair, pair.f(), at, row.x()));
                    })
                .sum();
    for (int j = 0; j < at.length; j++) {
      double[] up = at.clone();
      double[] down = at.clone();
      up[j] += 1e-5;
      down[j] -= 1e-5;
      assertThat(gradient[j])
          .isCloseTo((total.applyAsDouble(up) - total.applyAsDouble(down)) / 2e-5, within(1e-5));
    }
  }

  @Test
  void aFieldThatBlowsUpIsReportedAndLeavesAFinitePoint() {
    Iteration iteration = new Iteration(50, 1e-9);
    QuasiNewton.Result result =
        QuasiNewton.solve(
            point -> new double[] {point[0] > 3 ? Double.NaN : -1 - point[0]},
            1,
            Blas::maxAbs,
            iteration);
    assertThat(result.point()[0]).isFinite();
    assertThat(QuasiNewton.warnings(List.of(result), iteration))
        .singleElement()
        .asString()
        .contains("diverged");
  }
}
