package coupledml.model.predictor;

import coupledml.math.RowVector;
import java.io.Serializable;

/**
 * A weighted sum of neighbouring features, all of one column. For one-hot features it is a table
 * with a value for each category. It also serves tags, the terms of a text, a long vector and the
 * indicator of a missing value.
 *
 * @param from the index of the first feature
 */
public record LinearTerm(int from, double[] weights) implements Serializable {
  public double value(RowVector x) {
    double sum = 0;
    for (int k = x.storedBefore(from), end = x.storedBefore(from + weights.length); k < end; k++) {
      sum += x.values()[k] * weights[x.indexAt(k) - from];
    }
    return sum;
  }
}
