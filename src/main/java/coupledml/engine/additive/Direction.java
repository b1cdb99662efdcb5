package coupledml.engine.additive;

/** How a term may change as its input grows. */
enum Direction {
  FREE(0),
  INCREASING(1),
  DECREASING(-1);

  final int sign;

  Direction(int sign) {
    this.sign = sign;
  }

  /**
   * Returns {@code value}, or {@code previous} if the step from {@code previous} to {@code value}
   * goes in the forbidden direction.
   */
  double after(double previous, double value) {
    return sign * (value - previous) < 0 ? previous : value;
  }
}
