package coupledml.model.predictor;

import coupledml.math.RowVector;

/** Another predictor, on the squashed X. */
public record SquashedPredictor(Squashing squashing, Predictor inner) implements Predictor {
  @Override
  public int inputSize() {
    return squashing.knots().length;
  }

  @Override
  public double[] predict(RowVector x) {
    return inner.predict(RowVector.dense(squashing.apply(x)));
  }
}
