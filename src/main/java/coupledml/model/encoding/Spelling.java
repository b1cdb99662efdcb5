package coupledml.model.encoding;

import coupledml.BadInputException;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * The conventions by which a column writes ambiguous text such as 1,234 and 01/02/2024. Text that
 * is valid only under the other convention is still accepted, so a model trained on decimal commas
 * can read 1.5.
 *
 * @param known whether the convention was established by the column's cells or by the user, and is
 *     not just the default
 */
public record Spelling(boolean decimalComma, boolean dayFirst, boolean known)
    implements Serializable {
  public static final Spelling PLAIN = new Spelling(false, false, false);

  /**
   * A code is a number that names a category, such as a postcode. Codes of this size or more are
   * compared as text, because different ones could round to the same double.
   */
  public static final double LONG_CODE = 1e15;

  /** The number in a cell that is present, or NaN. True and false count as 1 and 0. */
  public double number(Object cell) {
    if (cell instanceof Number number) {
      return number.doubleValue();
    }
    String text = cell.toString();
    double value = Numbers.parse(text, decimalComma);
    if (Double.isNaN(value)) {
      value = Numbers.parse(text, !decimalComma);
    }
    if (Double.isNaN(value) && isBoolean(text)) {
      return text.equalsIgnoreCase("true") ? 1 : 0;
    }
    return value;
  }

  public static boolean isBoolean(String text) {
    return text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false");
  }

  /** 1 for yes, Y, true or 1, and 0 for no, N, false or 0, in any spelling; otherwise NaN. */
  public static double yesOrNo(Object cell) {
    double value =
        switch (cell instanceof String text ? text.toLowerCase(Locale.ROOT) : "") {
          case "yes", "y" -> 1;
          case "no", "n" -> 0;
          default -> PLAIN.number(cell);
        };
    return value == 0 || value == 1 ? value : Double.NaN;
  }

  /**
   * Matches different spellings of yes and no, such as "Y" and "true". If each of {@code names}
   * means yes or no, returns the position of the first one that means the same as the cell.
   * Otherwise returns -1.
   */
  static int sameAnswer(List<String> names, Object cell) {
    if (names.stream().anyMatch(name -> Double.isNaN(yesOrNo(name)))) {
      return -1;
    }
    double answer = yesOrNo(cell);
    return IntStream.range(0, names.size())
        .filter(i -> yesOrNo(names.get(i)) == answer)
        .findFirst()
        .orElse(-1);
  }

  /** The date in a cell that is present, as a number of days, or NaN. */
  public double date(Object cell) {
    return date(cell, DateReading.USUAL);
  }

  /**
   * Returns the cell's day number, or NaN. {@code reading} must not be for Unix times, which {@link
   * DateReading#days} converts itself.
   */
  public double date(Object cell, DateReading reading) {
    double written = writtenDate(cell, reading);
    if (!Double.isNaN(written)) {
      return written;
    }
    double days = number(cell);
    return Dates.isDayNumber(days) ? days : Double.NaN;
  }

  private double writtenDate(Object cell, DateReading reading) {
    if (cell instanceof String text) {
      WrittenDate date = WrittenDate.of(text);
      if (date == null) {
        return Double.NaN;
      }
      double value = date.days(dayFirst, reading);
      double other = known && !Double.isNaN(value) ? value : date.days(!dayFirst, reading);
      if (Math.abs(value - other) > 0) {
        throw new BadInputException(
            "The date "
                + Cells.quote(text)
                + " could have the day or the month first. Write it as year-month-day.");
      }
      return Double.isNaN(value) ? other : value;
    }
    return Dates.of(cell);
  }

  /**
   * Returns the key of a code. A numeric code gets one spelling, whether it was written 7, 7.0 or
   * 007. Any other cell gets its usual key.
   */
  public String code(Object cell) {
    double value = shortCode(cell);
    return Double.isNaN(value) ? Cells.key(Cells.text(cell)) : Numbers.format(value);
  }

  /**
   * Returns the numeric value of a code, or NaN if the cell is not a number or reaches {@link
   * #LONG_CODE}.
   */
  double shortCode(Object cell) {
    double value = cell instanceof Interval ? Double.NaN : number(cell);
    return Math.abs(value) < LONG_CODE ? value : Double.NaN;
  }
}
