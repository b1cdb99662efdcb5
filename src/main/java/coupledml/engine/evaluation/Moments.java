package coupledml.engine.evaluation;

import java.io.Serializable;

/**
 * A running weighted mean and sum of squared deviations. The updates stay accurate when the mean is
 * large.
 */
final class Moments implements Serializable {
  private static final long serialVersionUID = 1L;

  private double weight;
  private double mean;
  private double squares;

  void add(double value, double valueWeight) {
    include(valueWeight, value, 0);
  }

  void merge(Moments other) {
    include(other.weight, other.mean, other.squares);
  }

  /** The update of Chan, Golub and LeVeque. */
  private void include(double otherWeight, double otherMean, double otherSquares) {
    if (otherWeight > 0) {
      double step = otherMean - mean;
      double share = otherWeight / (weight + otherWeight);
      squares += otherSquares + step * (weight * share) * step;
      mean += step * share;
      weight += otherWeight;
    }
  }

  double weight() {
    return weight;
  }

  double mean() {
    return mean;
  }

  double variance() {
    return squares / weight;
  }

  /** The weighted sum of the squared distances from a point. */
  double squaresAround(double point) {
    return squares + weight * (mean - point) * (mean - point);
  }
}
