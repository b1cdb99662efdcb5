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

  /** The value, unless it would move the wrong way from the previous one; then that one. */
  double after(double previous, double value) {
    return sign * (value - previous) < 0 ? previous : value;
  }
}
