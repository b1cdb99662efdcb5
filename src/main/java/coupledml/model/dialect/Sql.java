package coupledml.model.dialect;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The pieces of SQL that every dialect writes alike. */
public final class Sql {
  private Sql() {}

  /** A finite number with all its digits. The exponent makes it a double and not a decimal. */
  public static String number(double value) {
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException("SQL has no literal for " + value);
    }
    String digits = Double.toString(value == 0 ? 0 : value).toLowerCase(Locale.ROOT);
    return digits.contains("e") ? digits : digits.replaceFirst("\\.0$", "") + "e0";
  }

  /** A number to add, with its operator in front. */
  public static String plus(double value) {
    return (value < 0 ? " - " : " + ") + number(Math.abs(value));
  }

  /**
   * Writes a line comment. Any character that could end or extend the comment, or mislead a client
   * that splits a script into statements, is replaced by an underscore.
   */
  public static String comment(String words) {
    return "-- " + words.replaceAll("[^\\p{L}\\p{M}\\p{N} .,()\\[\\]<>=+-]", "_");
  }

  /** The lines indented between an opening and a closing line. */
  public static List<String> enclosed(String opening, List<String> lines, String closing) {
    List<String> all = new ArrayList<>(List.of(opening));
    lines.forEach(line -> all.add("  " + line));
    all.add(closing);
    return all;
  }

  /** The lines with a text before the first. */
  public static List<String> prefixed(String prefix, List<String> lines) {
    List<String> all = new ArrayList<>(lines);
    all.set(0, prefix + all.get(0));
    return all;
  }
}
