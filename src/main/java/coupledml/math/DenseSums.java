package coupledml.math;

/**
 * Running sums of rows that are non-zero in every column, kept in arrays so that the JIT can
 * vectorise the updates. {@link ColumnStats} merges them into its own fields before any statistic
 * is read.
 */
final class DenseSums {
  final double[] sums;
  final double[] squares;
  double weight;

  private final double[] shifts;

  DenseSums(double[] shifts) {
    this.shifts = shifts;
    this.sums = new double[shifts.length];
    this.squares = new double[shifts.length];
  }

  /** Adds a row and returns true. If the row contains a zero, it adds nothing and returns false. */
  boolean add(double[] values, double rowWeight) {
    for (double value : values) {
      if (value == 0) {
        return false;
      }
    }
    weight += rowWeight;
    for (int j = 0; j < values.length; j++) {
      sums[j] += rowWeight * (values[j] - shifts[j]);
    }
    for (int j = 0; j < values.length; j++) {
      double deviation = values[j] - shifts[j];
      squares[j] += rowWeight * deviation * deviation;
    }
    return true;
  }
}
