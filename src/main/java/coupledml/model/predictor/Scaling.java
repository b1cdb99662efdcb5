package coupledml.model.predictor;

import coupledml.math.Blas;
import coupledml.math.RowVector;
import java.io.Serializable;
import java.util.Arrays;

/** The shift and scale that a predictor applies to each column before anything else. */
public record Scaling(double[] center, double[] scale) implements Serializable {

  public double[] apply(RowVector row) {
    double[] scaled = new double[row.size()];
    row.copyTo(scaled, 0);
    for (int j = 0; j < scaled.length; j++) {
      scaled[j] = (scaled[j] - center[j]) / scale[j];
    }
    return scaled;
  }

  /** A function of the scaled columns, rewritten for the raw ones. */
  public LinearPredictor folded(LinearPredictor scaled) {
    double[] coefficients = new double[scale.length];
    Arrays.setAll(coefficients, j -> scaled.coefficients()[j] / scale[j]);
    return new LinearPredictor(scaled.intercept() - Blas.dot(coefficients, center), coefficients);
  }

  /** Returns the scaling of the first {@code columns} columns. */
  public Scaling leading(int columns) {
    return new Scaling(Arrays.copyOf(center, columns), Arrays.copyOf(scale, columns));
  }
}
