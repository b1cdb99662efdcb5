package coupledml.model.predictor;

import coupledml.math.Blas;
import coupledml.math.RowVector;
import org.jspecify.annotations.Nullable;

/**
 * Extrapolates another regressor in time. Past the {@code last} training date, it predicts as on
 * that date and adds {@code slope} for each further day.
 */
public record TrendPredictor(Predictor inner, int slot, double last, double slope)
    implements BlockPredictor {
  @Override
  public int inputSize() {
    return inner.inputSize();
  }

  @Override
  public double[][] predictBlock(InputBlock rows) {
    // The rows past the last date, moved back to it.
    @Nullable RowVector[] held = new RowVector[rows.size()];
    double[] daysPast = new double[rows.size()];
    for (int i = 0; i < held.length; i++) {
      RowVector x = rows.row(i);
      daysPast[i] = Math.max(0, x.get(slot) - last);
      held[i] = daysPast[i] > 0 ? x.with(slot, last) : null;
    }
    InputBlock moved = new InputBlock(held.length, i -> held[i] == null ? rows.row(i) : held[i]);
    double[] values = inner.predictBlock(moved)[0];
    Blas.addScaled(values, slope, daysPast, 0, values.length);
    return new double[][] {values};
  }
}
