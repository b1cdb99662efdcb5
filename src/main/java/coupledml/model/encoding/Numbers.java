package coupledml.model.encoding;

import java.math.BigDecimal;
import java.math.MathContext;
import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/**
 * Reads numbers as people write them: 1,234.5, 1.234,5, 1 234,5, (12), 12-, $12, 12% and 1e-3. A
 * thousands separator is recognised only if exactly three digits follow it.
 */
public final class Numbers {
  private static final long EXACT_WHOLE = 1L << 53;
  private static final long ROOM_FOR_A_DIGIT = 100_000_000_000_000_000L;
  private static final int EXACT_POWERS = 23;
  private static final double[] POWERS_OF_TEN =
      DoubleStream.iterate(1, power -> power * 10).limit(EXACT_POWERS).toArray();
  private static final Pattern WITH_POINT = grammar("\\.", ",");
  private static final Pattern WITH_COMMA = grammar(",", "\\.");
  private static final Pattern CURRENCY = Pattern.compile("^([-+(]?) ?\\p{Sc} ?| ?\\p{Sc}$");
  private static final Pattern INFINITY = Pattern.compile("(?i)[-+]?(inf|infinity|∞)");

  private Numbers() {}

  private static Pattern grammar(String decimal, String thousands) {
    return Pattern.compile(
        "[-+]?((\\d+|[1-9]\\d{0,2}([ '"
            + thousands
            + "])\\d{3}(\\3\\d{3}){0,6})("
            + decimal
            + "\\d*)?|"
            + decimal
            + "\\d+)([eE][-+]?\\d+)?");
  }

  /**
   * Parses trimmed text, with either a comma or a point as the decimal mark. Returns NaN if the
   * text is not a number under that convention.
   */
  public static double parse(String text, boolean decimalComma) {
    char mark = decimalComma ? ',' : '.';
    int start = text.startsWith("-") ? 1 : 0;
    long mantissa = 0;
    int digits = 0;
    int markAt = -1;
    for (int i = start; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c >= '0' && c <= '9') {
        mantissa = mantissa < ROOM_FOR_A_DIGIT ? mantissa * 10 + (c - '0') : Long.MAX_VALUE;
        digits++;
      } else if (c == mark && markAt < 0) {
        markAt = i;
      } else if (c == (decimalComma ? '.' : ',') && markAt < 0 && endsInThreeDigits(text, i)) {
        if (digits == 0 || digits > 3 || text.charAt(start) == '0') {
          return Double.NaN;
        }
        double value = (double) (1000 * mantissa + Integer.parseInt(text, i + 1, i + 4, 10));
        return start == 0 ? value : -value;
      } else {
        return mayBeDecorated(text, i, decimalComma)
            ? parseDecorated(text, decimalComma)
            : Double.NaN;
      }
    }
    if (digits == 0) {
      return Double.NaN;
    }
    double value = quotient(mantissa, markAt < 0 ? 0 : text.length() - 1 - markAt);
    if (Double.isNaN(value)) {
      return Double.parseDouble(text.replace(mark, '.'));
    }
    return start == 0 ? value : -value;
  }

  private static boolean endsInThreeDigits(String text, int markAt) {
    int end = markAt + 1;
    while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
      end++;
    }
    return end == text.length() && end == markAt + 4;
  }

  /**
   * The double nearest to {@code mantissa / 10^decimals}, or NaN if this fast method cannot be sure
   * of the rounding. It exists because every numeric cell of a text file is parsed here, and {@code
   * Double.parseDouble} takes two to five times as long. FastDoubleParser is slower too; see {@code
   * jobs/bench numbers}.
   */
  private static double quotient(long mantissa, int decimals) {
    if (mantissa == Long.MAX_VALUE || decimals >= EXACT_POWERS) {
      return Double.NaN;
    }
    double power = POWERS_OF_TEN[decimals];
    double rounded = (double) mantissa;
    double quotient = rounded / power;
    if (mantissa <= EXACT_WHOLE) {
      // Both operands are exact, so the quotient is correctly rounded.
      return quotient;
    }
    // Both the conversion of the mantissa and the division were rounded. Compute what each lost,
    // and add that as a correction. The correction is not exact either, so the result is accepted
    // only if it stays the same when the correction is made slightly smaller or larger.
    double rest =
        (Math.fma(-quotient, power, rounded) + (double) (mantissa - (long) rounded)) / power;
    double low = quotient + rest * (1 - 1e-9);
    return low == quotient + rest * (1 + 1e-9) ? low : Double.NaN;
  }

  /**
   * A quick check that keeps words, and plain numbers with the other decimal mark, out of the slow
   * path.
   */
  private static boolean mayBeDecorated(String text, int at, boolean decimalComma) {
    char c = text.charAt(at);
    if (c == (decimalComma ? '.' : ',')) {
      return at + 4 == text.length()
          || (at + 4 < text.length() && !Character.isDigit(text.charAt(at + 4)));
    }
    return !Character.isLetter(c)
        || (at > 0 && (c == 'e' || c == 'E'))
        || text.regionMatches(true, at, "inf", 0, 3);
  }

  private static double parseDecorated(String original, boolean decimalComma) {
    // Normalising would turn 10³ into 103.
    if (original.chars().anyMatch(c -> Character.getType(c) == Character.OTHER_NUMBER)) {
      return Double.NaN;
    }
    String text =
        Normalizer.normalize(original, Normalizer.Form.NFKC).replace('−', '-').replace('’', '\'');
    if (INFINITY.matcher(text).matches()) {
      return text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    text = CURRENCY.matcher(text).replaceFirst("$1");
    boolean percent = text.endsWith("%");
    if (percent) {
      text = text.substring(0, text.length() - 1).strip();
    }
    if (text.startsWith("(") && text.endsWith(")")) {
      text = "-" + text.substring(1, text.length() - 1);
    } else if (text.endsWith("-")) {
      text = "-" + text.substring(0, text.length() - 1);
    }
    if (!(decimalComma ? WITH_COMMA : WITH_POINT).matcher(text).matches()) {
      return Double.NaN;
    }
    String plain =
        text.replace(" ", "")
            .replace("'", "")
            .replace(decimalComma ? "." : ",", "")
            .replace(',', '.');
    double value = Double.parseDouble(plain);
    return percent && Double.isFinite(value)
        ? ShortestDecimal.of(value).movePointLeft(2).doubleValue()
        : value;
  }

  /** The shortest plain spelling: 7 for 7.0, and no exponent at everyday sizes. */
  public static String format(double value) {
    return needsExponent(value)
        ? ShortestDecimal.doubleText(value)
        : ShortestDecimal.of(value).toPlainString();
  }

  static boolean needsExponent(double value) {
    double size = Math.abs(value);
    return !Double.isFinite(value) || size >= 1e21 || (size < 1e-7 && size > 0);
  }

  /** A value rounded to four significant digits, for people to read. */
  public static String brief(double value) {
    return brief(value, 4);
  }

  /**
   * Formats a value with this many significant digits. Thousands separators are used only from
   * 10,000 up, because a smaller number could be a year.
   */
  public static String brief(double value, int digits) {
    double rounded = rounded(value, digits);
    return Math.abs(rounded) >= 1e4 && Math.abs(rounded) < 1e15
        ? String.format(Locale.ROOT, "%,.0f", rounded)
        : format(rounded);
  }

  public static double rounded(double value, int digits) {
    return Double.isFinite(value)
        ? new BigDecimal(value).round(new MathContext(digits)).doubleValue()
        : value;
  }
}
