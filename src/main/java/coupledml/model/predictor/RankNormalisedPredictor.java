package coupledml.model.predictor;

import coupledml.math.RowVector;

/** Another predictor, on the rank-normalised X. */
public record RankNormalisedPredictor(RankNormalisation squashing, Predictor inner)
    implements Predictor {
  @Override
  public int inputSize() {
    return squashing.knots().length;
  }

  @Override
  public double[] predict(RowVector x) {
    return inner.predict(RowVector.dense(squashing.apply(x)));
  }
}
