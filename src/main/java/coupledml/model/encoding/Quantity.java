package coupledml.model.encoding;

import coupledml.BadInputException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A number that is followed by a unit, such as 81.3 kg.
 *
 * @param amount the text of the number, which has not been validated
 */
public record Quantity(String amount, String unit) {
  private static final Pattern SHAPE =
      Pattern.compile("([-+−]?[\\d.,'\\h]*\\d)\\h?([\\p{L}°][\\p{L}°²³/.]{0,14}[23]?)");

  /**
   * Splits trimmed text into its number and its unit, or returns null if it is not a number
   * followed by a unit.
   */
  public static @Nullable Quantity of(String text) {
    if (Character.isLetter(text.charAt(0))) {
      return null;
    }
    Matcher parts = SHAPE.matcher(text);
    return parts.matches() ? new Quantity(parts.group(1), parts.group(2)) : null;
  }

  /** Normalises a unit for comparison, so that "kg", "KG" and "kgs." are equal. */
  public static String key(String unit) {
    String key = Cells.key(unit);
    key = key.endsWith(".") ? key.substring(0, key.length() - 1) : key;
    boolean plural = key.length() > 2 && key.endsWith("s") && !key.endsWith("/s");
    return plural ? key.substring(0, key.length() - 1) : key;
  }

  /** The error for a cell in another unit than the column's. */
  public static BadInputException otherUnit(String column, String unit, String cell) {
    return new BadInputException(
        "Column "
            + Cells.quote(column)
            + " is in "
            + Cells.quote(unit)
            + ", but holds "
            + cell
            + ". Convert the cell to that unit.");
  }
}
