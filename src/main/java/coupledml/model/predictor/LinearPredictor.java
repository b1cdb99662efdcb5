package coupledml.model.predictor;

import coupledml.math.RowVector;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The function f(x) = intercept + coefficients·x, on the unscaled features. */
public record LinearPredictor(double intercept, double[] coefficients) implements Predictor {

  @Override
  public int inputSize() {
    return coefficients.length;
  }

  public double value(RowVector x) {
    return intercept + x.dot(coefficients);
  }

  /** The intercept and the named coefficients, for a summary. */
  public Map<String, Object> describe(List<String> names) {
    Map<String, Object> description = new LinkedHashMap<>();
    description.put("intercept", intercept);
    description.put("columns", names);
    description.put("coefficients", Arrays.stream(coefficients).boxed().toList());
    return description;
  }

  @Override
  public double[] predict(RowVector x) {
    return new double[] {value(x)};
  }

  @Override
  public double[][] predictBlock(InputBlock rows) {
    double[] values = new double[rows.size()];
    Arrays.setAll(values, i -> value(rows.row(i)));
    return new double[][] {values};
  }
}
