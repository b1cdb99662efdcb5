package coupledml.model.predictor;

import coupledml.math.Blas;
import coupledml.math.RowVector;
import java.util.Arrays;
import java.util.List;

/** For each output, a linear function plus a weighted sum of Matérn functions. */
public record KernelPredictor(MaternBasis basis, double[][] weights, List<LinearPredictor> trends)
    implements Predictor {
  public KernelPredictor {
    trends = List.copyOf(trends);
  }

  @Override
  public int inputSize() {
    return basis.scales().length;
  }

  @Override
  public double[] predict(RowVector x) {
    double[] values = basis.values(x.toArray());
    double[] outputs = new double[weights.length];
    Arrays.setAll(outputs, k -> trends.get(k).value(x) + Blas.dot(values, weights[k]));
    return outputs;
  }
}
