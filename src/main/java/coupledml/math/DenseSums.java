package coupledml.math;

/**
 * Running sums of rows that have a value other than zero in every column, in arrays that the JIT
 * vectorises. {@link ColumnStats} takes them over before it is read.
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

  /** Returns false, and adds nothing, for a row with a zero. */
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
