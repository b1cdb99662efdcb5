package coupledml.learner.neural;

import coupledml.math.Blas;
import coupledml.model.predictor.NeuralPredictor;
import java.util.Arrays;

/**
 * One network's forward and backward pass over a block of rows. It reuses its buffers, so it must
 * not be shared between threads.
 */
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

  /**
   * Returns the buffer into which the caller writes the loss's derivative by each output, before it
   * calls {@link #backward}.
   */
  double[][] outputErrors() {
    return errors[net.layers()];
  }

  /** Adds the gradient of the block that {@link #forward} saw last. */
  void backward(double[] parameters, int rows, double[] gradient) {
    for (int layer = net.layers() - 1; layer >= 0; layer--) {
      double[][] inputs = values[layer];
      double[][] own = errors[layer + 1];
      for (int unit = 0; unit < own.length; unit += 2) {
        boolean pair = unit + 1 < own.length;
        addDots(
            own[unit],
            own[pair ? unit + 1 : unit],
            pair,
            inputs,
            rows,
            gradient,
            net.unitAt(layer, unit));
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

  /**
   * Multiplies each error by the slope of the activation. Where the activation's value is a, its
   * slope is a²/(a² + ¼).
   */
  private static void timesSlope(double[] error, double[] activations, int rows) {
    for (int i = 0; i < rows; i++) {
      double square = activations[i] * activations[i];
      error[i] *= square / (square + 0.25);
    }
  }

  /**
   * Adds the gradients of two neighbouring units. A bias gets the sum of its unit's errors, and a
   * weight gets their dot product with its input column.
   *
   * <p>The JIT compiler does not vectorise a sum, so eight sums run side by side. If {@code pair}
   * is false, the second unit is ignored.
   */
  private static void addDots(
      double[] first,
      double[] second,
      boolean pair,
      double[][] columns,
      int rows,
      double[] gradient,
      int at) {
    int last = columns.length - 1;
    int next = at + columns.length + 1;
    double firstSum = 0;
    double secondSum = 0;
    for (int i = 0; i < rows; i++) {
      firstSum += first[i];
      secondSum += second[i];
    }
    gradient[at] += firstSum;
    if (pair) {
      gradient[next] += secondSum;
    }
    double[] found = new double[8];
    for (int j = 0; j <= last; j += 4) {
      dots(
          first,
          second,
          columns[j],
          columns[Math.min(j + 1, last)],
          columns[Math.min(j + 2, last)],
          columns[Math.min(j + 3, last)],
          rows,
          found);
      for (int k = 0; k < 4 && j + k <= last; k++) {
        gradient[at + 1 + j + k] += found[k];
        if (pair) {
          gradient[next + 1 + j + k] += found[4 + k];
        }
      }
    }
  }

  private static void dots(
      double[] u,
      double[] v,
      double[] a,
      double[] b,
      double[] c,
      double[] d,
      int rows,
      double[] found) {
    double ua = 0;
    double ub = 0;
    double uc = 0;
    double ud = 0;
    double va = 0;
    double vb = 0;
    double vc = 0;
    double vd = 0;
    for (int i = 0; i < rows; i++) {
      ua += u[i] * a[i];
      va += v[i] * a[i];
      ub += u[i] * b[i];
      vb += v[i] * b[i];
      uc += u[i] * c[i];
      vc += v[i] * c[i];
      ud += u[i] * d[i];
      vd += v[i] * d[i];
    }
    found[0] = ua;
    found[1] = ub;
    found[2] = uc;
    found[3] = ud;
    found[4] = va;
    found[5] = vb;
    found[6] = vc;
    found[7] = vd;
  }
}
