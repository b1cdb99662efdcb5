package coupledml.model.predictor;

import coupledml.math.RowVector;
import java.util.Arrays;

/** Another predictor, on a projection of X. */
public record ProjectedPredictor(Projection projection, Predictor inner) implements BlockPredictor {
  @Override
  public int inputSize() {
    return projection.inputSize();
  }

  @Override
  public double[][] predictBlock(InputBlock rows) {
    // The projected rows are kept, because each part of the inner predictor reads them.
    RowVector[] projected = new RowVector[rows.size()];
    Arrays.setAll(projected, i -> projection.apply(rows.row(i)));
    return inner.predictBlock(InputBlock.of(Arrays.asList(projected)));
  }
}
