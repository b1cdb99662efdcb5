package coupledml.learner.neural;

import coupledml.math.Blas;
import coupledml.math.Matrices;
import coupledml.model.predictor.NeuralPredictor;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The shape of one network, and where its parameters lie in a longer array. Each unit's bias comes
 * first, followed by its weights.
 *
 * @param sizes the numbers of inputs, of units in each hidden layer, and of outputs
 */
record Perceptron(int[] sizes, int offset) implements Serializable {

  static Perceptron of(int inputs, int[] hidden, int outputs, int offset) {
    return new Perceptron(
        IntStream.concat(
                IntStream.concat(IntStream.of(inputs), Arrays.stream(hidden)),
                IntStream.of(outputs))
            .toArray(),
        offset);
  }

  int layers() {
    return sizes.length - 1;
  }

  /** Returns the index of a unit's bias in the array of parameters. */
  int unitAt(int layer, int unit) {
    int at = offset;
    for (int earlier = 0; earlier < layer; earlier++) {
      at += (sizes[earlier] + 1) * sizes[earlier + 1];
    }
    return at + unit * (sizes[layer] + 1);
  }

  int end() {
    return unitAt(layers(), 0);
  }

  /**
   * Fills in random starting parameters. Those of the output layer are small, so that the first
   * predictions are near the mean.
   */
  void initialise(double[] parameters, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    for (int layer = 0; layer < layers(); layer++) {
      boolean last = layer == layers() - 1;
      for (int at = unitAt(layer, 0); at < unitAt(layer + 1, 0); at++) {
        parameters[at] = random.nextGaussian() * (last ? 0.1 : 1) / Math.sqrt(sizes[layer] + 1);
      }
    }
  }

  /** Adds the gradient of the ridge penalty, which does not apply to biases. */
  void addPenalty(double[] parameters, double penalty, double[] gradient) {
    for (int layer = 0; layer < layers(); layer++) {
      for (int unit = 0; unit < sizes[layer + 1]; unit++) {
        Blas.addScaled(
            gradient, penalty, parameters, unitAt(layer, unit) + 1, unitAt(layer, unit + 1));
      }
    }
  }

  /**
   * Returns the layers in the form in which they are saved. The outputs are multiplied by the
   * matrix {@code mix}, and {@code shift} is added to them.
   */
  List<NeuralPredictor.Layer> export(double[] parameters, double[][] mix, double shift) {
    List<NeuralPredictor.Layer> exported = new ArrayList<>();
    for (int layer = 0; layer < layers(); layer++) {
      int depth = layer;
      double[][] units =
          IntStream.range(0, sizes[depth + 1])
              .mapToObj(
                  unit ->
                      Arrays.copyOfRange(parameters, unitAt(depth, unit), unitAt(depth, unit + 1)))
              .toArray(double[][]::new);
      boolean last = layer == layers() - 1;
      double[][] byInput = Matrices.transpose(units, sizes[depth] + 1);
      double[][] rows =
          last
              ? Arrays.stream(mix)
                  .map(shares -> Matrices.times(byInput, shares, byInput.length))
                  .toArray(double[][]::new)
              : units;
      exported.add(
          new NeuralPredictor.Layer(
              Arrays.stream(rows)
                  .map(row -> Arrays.copyOfRange(row, 1, row.length))
                  .toArray(double[][]::new),
              Arrays.stream(rows).mapToDouble(row -> row[0] + (last ? shift : 0)).toArray()));
    }
    return exported;
  }
}
