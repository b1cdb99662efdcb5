package coupledml.model.predictor;

import coupledml.math.RowVector;
import java.util.List;

/** For each output, a linear function plus a weighted sum of Matérn functions. */
public record KernelPredictor(MaternBasis basis, double[][] weights, List<LinearPredictor> trends)
    implements Predictor {
  /**
   * Each thread reuses one array, because allocating one for each row would take a tenth of the
   * scoring time.
   */
  private static final ThreadLocal<double[]> VALUES = ThreadLocal.withInitial(() -> new double[0]);

  public KernelPredictor {
    trends = List.copyOf(trends);
  }

  @Override
  public int inputSize() {
    return basis.scales().length;
  }

  @Override
  public double[] predict(RowVector x) {
    double[] values = VALUES.get();
    if (values.length < basis.size()) {
      values = new double[basis.size()];
      VALUES.set(values);
    }
    basis.fillValues(x.toArray(), values);
    double[] outputs = new double[weights.length];
    for (int k = 0; k < outputs.length; k++) {
      outputs[k] = trends.get(k).value(x) + dot(weights[k], values);
    }
    return outputs;
  }

  /**
   * The dot product over the length of {@code a}. Four sums run side by side, so that an addition
   * need not wait for the last.
   */
  private static double dot(double[] a, double[] b) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int j = 0;
    for (; j + 4 <= a.length; j += 4) {
      first += a[j] * b[j];
      second += a[j + 1] * b[j + 1];
      third += a[j + 2] * b[j + 2];
      fourth += a[j + 3] * b[j + 3];
    }
    for (; j < a.length; j++) {
      first += a[j] * b[j];
    }
    return (first + second) + (third + fourth);
  }
}
