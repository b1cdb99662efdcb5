package coupledml.model.encoding;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.Predicate;

/**
 * Finds the decimal with the fewest digits that parses back to a given number. {@code
 * Double.toString} does this only from Java 19 on, and a stored key must be the same on every
 * version.
 */
final class ShortestDecimal {
  /**
   * Different decimals with at most this many significant digits always parse to different doubles,
   * except among the subnormal numbers.
   */
  private static final int SAFE_DOUBLE_DIGITS = 15;

  private static final int SAFE_FLOAT_DIGITS = 6;

  /** Java always prints a digit after the point. */
  private static final int FEWEST_DIGITS = 2;

  /**
   * At a power of two, the nearest decimal may not parse back to the number although the next
   * larger decimal does. So rounding up is tried too.
   */
  private static final List<RoundingMode> ROUNDINGS =
      List.of(RoundingMode.HALF_EVEN, RoundingMode.UP);

  private ShortestDecimal() {}

  /** The decimal of a finite double, without trailing zeros. */
  static BigDecimal of(double value) {
    return shorten(
        Double.toString(value),
        value,
        Math.abs(value) < Double.MIN_NORMAL ? FEWEST_DIGITS : SAFE_DOUBLE_DIGITS,
        text -> Double.parseDouble(text) == value);
  }

  /** The decimal of a finite float, without trailing zeros. */
  static BigDecimal ofFloat(float value) {
    return shorten(
        Float.toString(value),
        value,
        Math.abs(value) < Float.MIN_NORMAL ? FEWEST_DIGITS : SAFE_FLOAT_DIGITS,
        text -> Float.parseFloat(text) == value);
  }

  private static BigDecimal shorten(
      String printed, double value, int fewest, Predicate<String> readsBack) {
    BigDecimal quick = new BigDecimal(printed).stripTrailingZeros();
    if (fewest > FEWEST_DIGITS && quick.precision() <= fewest) {
      return quick;
    }
    BigDecimal exact = new BigDecimal(value);
    for (int digits = fewest; ; digits++) {
      for (RoundingMode rounding : ROUNDINGS) {
        BigDecimal rounded = exact.round(new MathContext(digits, rounding));
        if (readsBack.test(rounded.toString())) {
          return rounded.stripTrailingZeros();
        }
      }
    }
  }

  /** A float as Java 19 prints it. */
  static String floatText(float value) {
    return Float.isFinite(value) && value != 0
        ? inJavaNotation(ofFloat(value))
        : Float.toString(value);
  }

  /** A double as Java 19 prints it. */
  static String doubleText(double value) {
    return Double.isFinite(value) && value != 0
        ? inJavaNotation(of(value))
        : Double.toString(value);
  }

  private static String inJavaNotation(BigDecimal decimal) {
    int exponent = decimal.precision() - decimal.scale() - 1;
    boolean plain = exponent >= -3 && exponent < 7;
    BigDecimal shown = plain ? decimal : decimal.scaleByPowerOfTen(-exponent);
    return shown.setScale(Math.max(1, shown.scale())).toPlainString()
        + (plain ? "" : "E" + exponent);
  }
}
