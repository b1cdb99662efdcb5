package coupledml.math;

import java.io.Serializable;

/**
 * The weighted mean and variance of each column, and whether it holds only 0 and 1. A row costs its
 * stored entries. Each column is measured from its first non-zero value, to keep its digits.
 */
public final class ColumnStats implements Serializable {
  private static final long serialVersionUID = 1L;

  // These three describe the non-zero entries; the zeros are accounted for when a value is read.
  private final double[] nonZeroWeight;
  private final double[] sums;
  private final double[] squares;
  private final double[] shift;
  private double weight;
  private double squaredWeight;

  public ColumnStats(int size) {
    nonZeroWeight = new double[size];
    sums = new double[size];
    squares = new double[size];
    shift = new double[size];
  }

  public void add(RowVector row, double rowWeight) {
    weight += rowWeight;
    squaredWeight += rowWeight * rowWeight;
    double[] values = row.values();
    for (int k = 0; k < values.length; k++) {
      double value = values[k];
      if (value != 0) {
        int j = row.indexAt(k);
        if (nonZeroWeight[j] == 0) {
          shift[j] = value;
        }
        double deviation = value - shift[j];
        nonZeroWeight[j] += rowWeight;
        sums[j] += rowWeight * deviation;
        squares[j] += rowWeight * deviation * deviation;
      }
    }
  }

  /** The statistics of both sets of rows together. */
  public ColumnStats plus(ColumnStats other) {
    ColumnStats sum = new ColumnStats(size());
    sum.absorb(this);
    sum.absorb(other);
    return sum;
  }

  private void absorb(ColumnStats other) {
    weight += other.weight;
    squaredWeight += other.squaredWeight;
    for (int j = 0; j < size(); j++) {
      if (nonZeroWeight[j] == 0) {
        shift[j] = other.shift[j];
      }
      double gap = other.shift[j] - shift[j];
      squares[j] += other.squares[j] + gap * (2 * other.sums[j] + gap * other.nonZeroWeight[j]);
      sums[j] += other.sums[j] + gap * other.nonZeroWeight[j];
      nonZeroWeight[j] += other.nonZeroWeight[j];
    }
  }

  public int size() {
    return shift.length;
  }

  public double weight() {
    return weight;
  }

  /** How many rows of equal weight would carry as much information. */
  public double effectiveRows() {
    return weight == 0 ? 0 : weight * weight / squaredWeight;
  }

  public double mean(int j) {
    return nonZeroWeight[j] == 0 ? 0 : nonZeroMean(j) * (nonZeroWeight[j] / weight);
  }

  /** The population variance. */
  public double variance(int j) {
    if (nonZeroWeight[j] == 0) {
      return 0;
    }
    double within = squares[j] - sums[j] * sums[j] / nonZeroWeight[j];
    double share = nonZeroWeight[j] / weight;
    return Math.max(0, within / weight + share * (1 - share) * nonZeroMean(j) * nonZeroMean(j));
  }

  public boolean isBinary(int j) {
    return nonZeroWeight[j] == 0 || (shift[j] == 1 && squares[j] == 0);
  }

  /** What standardizing divides by: 1 for constant and 0/1 columns, else the standard deviation. */
  public double scale(int j) {
    return isBinary(j) || variance(j) == 0 ? 1 : Math.sqrt(variance(j));
  }

  private double nonZeroMean(int j) {
    return shift[j] + sums[j] / nonZeroWeight[j];
  }
}
