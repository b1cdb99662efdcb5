package coupledml.model.predictor;

import coupledml.math.Blas;
import coupledml.math.RowVector;
import java.io.Serializable;
import java.util.List;

/**
 * A sum of multilayer perceptrons on the scaled X. Hidden units apply squareplus, (s + √(s² +
 * 1))/2: a smooth rectifier, which suits L-BFGS, and far cheaper than softplus.
 */
public record NeuralPredictor(Scaling scaling, List<List<Layer>> networks) implements Predictor {

  public NeuralPredictor {
    networks = networks.stream().map(List::copyOf).toList();
  }

  /** One layer of a network. {@code weights} has a row for each output. */
  public record Layer(double[][] weights, double[] biases) implements Serializable {}

  public static double activate(double sum) {
    return (sum + Math.sqrt(sum * sum + 1)) / 2;
  }

  @Override
  public int inputSize() {
    return scaling.center().length;
  }

  @Override
  public double[] predict(RowVector x) {
    double[] input = scaling.apply(x);
    double[] total = outputs(networks.get(0), input);
    for (List<Layer> network : networks.subList(1, networks.size())) {
      Blas.addScaled(total, 1, outputs(network, input), 0, total.length);
    }
    return total;
  }

  private static double[] outputs(List<Layer> network, double[] input) {
    double[] values = input;
    for (int depth = 0; depth < network.size(); depth++) {
      Layer layer = network.get(depth);
      double[] next = layer.biases().clone();
      for (int unit = 0; unit < next.length; unit++) {
        next[unit] += Blas.dot(layer.weights()[unit], values);
        next[unit] = depth < network.size() - 1 ? activate(next[unit]) : next[unit];
      }
      values = next;
    }
    return values;
  }
}
