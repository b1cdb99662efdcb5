package coupledml.model.predictor;

import coupledml.math.RowVector;

/** Another predictor, on the rank-normalised X. */
public record RankNormalisedPredictor(RankNormalisation squashing, Predictor inner)
    implements BlockPredictor {
  @Override
  public int inputSize() {
    return squashing.knots().length;
  }

  @Override
  public double[][] predictBlock(InputBlock rows) {
    RowVector buffer = RowVector.dense(new double[inputSize()]);
    return inner.predictBlock(
        new InputBlock(
            rows.size(),
            i -> {
              squashing.write(rows.row(i), buffer.values());
              return buffer;
            }));
  }
}
