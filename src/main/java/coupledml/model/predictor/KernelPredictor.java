package coupledml.model.predictor;

import coupledml.math.Blas;
import coupledml.math.Matern;
import coupledml.math.RowVector;
import java.util.List;

/** For each output, a linear function plus a weighted sum of Matérn functions. */
public record KernelPredictor(MaternBasis basis, double[][] weights, List<LinearPredictor> trends)
    implements BlockPredictor {
  /**
   * The Matérn functions of several rows are evaluated in one loop of about this length. A loop
   * over the centres of one row would be too short to gain much from vector instructions.
   */
  private static final int VALUES_AT_ONCE = 2048;

  public KernelPredictor {
    trends = List.copyOf(trends);
  }

  @Override
  public int inputSize() {
    return basis.scales().length;
  }

  @Override
  public double[][] predictBlock(InputBlock rows) {
    int centres = basis.size();
    int rowsAtOnce = Math.min(rows.size(), 1 + VALUES_AT_ONCE / (1 + centres));
    double[] factors = new double[inputSize()];
    double[] squares = new double[centres];
    double[] values = rowsAtOnce == 1 ? squares : new double[rowsAtOnce * centres];
    double[][] outputs = new double[weights.length][rows.size()];
    for (int first = 0; first < rows.size(); first += rowsAtOnce) {
      int count = Math.min(rowsAtOnce, rows.size() - first);
      for (int i = 0; i < count; i++) {
        RowVector x = rows.row(first + i);
        basis.writeSquaredDistances(x.toArray(), factors, squares);
        System.arraycopy(squares, 0, values, i * centres, centres);
        for (int k = 0; k < outputs.length; k++) {
          outputs[k][first + i] = trends.get(k).value(x);
        }
      }
      Matern.ofSquares(values, count * centres);
      for (int k = 0; k < outputs.length; k++) {
        for (int i = 0; i < count; i++) {
          outputs[k][first + i] += Blas.dotAt(weights[k], values, i * centres);
        }
      }
    }
    return outputs;
  }
}
