package coupledml.learner.neural;

import coupledml.math.Blas;
import coupledml.model.predictor.NeuralPredictor;
import java.util.Arrays;

/** One network's forward and backward pass over a block. It keeps its buffers, for one thread. */
final class Backpropagation {
  private final Perceptron net;
  private final double[][][] values;
  private final double[][][] errors;

  Backpropagation(Perceptron net) {
    this.net = net;
    this.values = new double[net.sizes().length][][];
    this.errors = new double[net.sizes().length][][];
    for (int level = 1; level < values.length; level++) {
      values[level] = new double[net.sizes()[level]][ColumnBlock.ROWS];
      errors[level] = new double[net.sizes()[level]][ColumnBlock.ROWS];
    }
  }

  /** Returns the outputs, by output and row. */
  double[][] forward(double[] parameters, double[][] inputs, int rows) {
    values[0] = inputs;
    for (int layer = 0; layer < net.layers(); layer++) {
      for (int unit = 0; unit < net.sizes()[layer + 1]; unit++) {
        double[] out = values[layer + 1][unit];
        int at = net.unitAt(layer, unit);
        Arrays.fill(out, 0, rows, parameters[at]);
        Blas.addCombination(out, parameters, at + 1, 1, values[layer], 0, rows);
        if (layer < net.layers() - 1) {
          activate(out, rows);
        }
      }
    }
    return values[net.layers()];
  }

  private static void activate(double[] sums, int rows) {
    for (int i = 0; i < rows; i++) {
      sums[i] = NeuralPredictor.activate(sums[i]);
    }
  }

  /** Where the caller puts the loss's derivative by each output, before {@link #backward}. */
  double[][] outputErrors() {
    return errors[net.layers()];
  }

  /** Adds the gradient of the block that {@link #forward} saw last. */
  void backward(double[] parameters, int rows, double[] gradient) {
    for (int layer = net.layers() - 1; layer >= 0; layer--) {
      double[][] inputs = values[layer];
      for (int unit = 0; unit < net.sizes()[layer + 1]; unit++) {
        addDots(errors[layer + 1][unit], inputs, rows, gradient, net.unitAt(layer, unit));
      }
      for (int input = 0; layer > 0 && input < inputs.length; input++) {
        double[] error = errors[layer][input];
        Arrays.fill(error, 0);
        int at = net.unitAt(layer, 0) + 1 + input;
        Blas.addCombination(error, parameters, at, inputs.length + 1, errors[layer + 1], 0, rows);
        timesSlope(error, inputs[input], rows);
      }
    }
  }

  /** In terms of its own value a, the slope of squareplus is a²/(a² + ¼). */
  private static void timesSlope(double[] error, double[] activations, int rows) {
    for (int i = 0; i < rows; i++) {
      double square = activations[i] * activations[i];
      error[i] *= square / (square + 0.25);
    }
  }

  /** Adds the error's sum, and then its dot product with each column, four columns at a time. */
  private static void addDots(
      double[] error, double[][] columns, int rows, double[] gradient, int at) {
    int last = columns.length - 1;
    for (int j = 0; j <= last; j += 4) {
      double[] a = columns[j];
      double[] b = columns[Math.min(j + 1, last)];
      double[] c = columns[Math.min(j + 2, last)];
      double[] d = columns[Math.min(j + 3, last)];
      double sum = 0;
      double withA = 0;
      double withB = 0;
      double withC = 0;
      double withD = 0;
      for (int i = 0; i < rows; i++) {
        sum += error[i];
        withA += error[i] * a[i];
        withB += error[i] * b[i];
        withC += error[i] * c[i];
        withD += error[i] * d[i];
      }
      gradient[at] += j == 0 ? sum : 0;
      double[] found = {withA, withB, withC, withD};
      for (int k = 0; k < 4 && j + k <= last; k++) {
        gradient[at + 1 + j + k] += found[k];
      }
    }
  }
}
