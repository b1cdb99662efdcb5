package coupledml.model.predictor;

import coupledml.math.RowVector;
import coupledml.math.Softmax;
import java.util.List;

/** Perceptrons whose outputs are one logit for each class. */
public record NeuralClassPredictor(NeuralPredictor logits) implements Classifier {

  @Override
  public int inputSize() {
    return logits.inputSize();
  }

  @Override
  public int classes() {
    List<NeuralPredictor.Layer> first = logits.networks().get(0);
    return first.get(first.size() - 1).biases().length;
  }

  @Override
  public double[] raw(RowVector x) {
    double[] raw = logits.predict(x);
    return raw.length == 2 ? new double[] {raw[0] - raw[1], raw[1] - raw[0]} : raw;
  }

  @Override
  public double[] probabilities(double[] raw) {
    return Softmax.of(raw.length == 2 ? new double[] {0, raw[1]} : raw);
  }
}
