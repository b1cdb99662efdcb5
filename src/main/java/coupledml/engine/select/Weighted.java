package coupledml.engine.select;

import coupledml.math.Blas;
import java.io.Serializable;
import java.util.List;

/** A candidate and its weight in the blend. */
public record Weighted(Candidate candidate, double weight) implements Serializable {

  /** Returns the weighted sum of the vectors, of which there is one for each part of a blend. */
  public static double[] sum(List<double[]> vectors, List<Weighted> parts) {
    double[] sum = new double[vectors.get(0).length];
    for (int c = 0; c < vectors.size(); c++) {
      Blas.addScaled(sum, parts.get(c).weight(), vectors.get(c), 0, sum.length);
    }
    return sum;
  }
}
