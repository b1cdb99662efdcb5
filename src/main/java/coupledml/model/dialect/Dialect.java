package coupledml.model.dialect;

import coupledml.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The parts of SQL that differ between databases. A user's text enters SQL only through this class
 * and {@link Sql}, which escape it.
 */
public enum Dialect {
  SPARK("DOUBLE", "STRING", "RLIKE", 0, "[\\\\\\p{Cntrl}']|\\$(?=\\{)"),

  /** For PostgreSQL and DuckDB. */
  ANSI("DOUBLE PRECISION", "VARCHAR", "~", 1, "[\\\\\\p{Cntrl}]");

  /**
   * The characters that are trimmed from a cell: space, tab, line feed, carriage return and
   * no-break space.
   */
  private static final String PADDING = "' ' || CHR(9) || CHR(10) || CHR(13) || CHR(160)";

  private final String doubleType;
  private final String textType;
  private final String matchOperator;
  private final int firstIndex;

  /** The characters whose meaning in a literal depends on the session's settings. */
  private final Pattern unsafeInText;

  Dialect(String doubleType, String textType, String matchOperator, int firstIndex, String unsafe) {
    this.doubleType = doubleType;
    this.textType = textType;
    this.matchOperator = matchOperator;
    this.firstIndex = firstIndex;
    this.unsafeInText = Pattern.compile(unsafe);
  }

  public static Dialect named(String name) {
    for (Dialect dialect : values()) {
      if (dialect.name().equalsIgnoreCase(name)) {
        return dialect;
      }
    }
    throw BadInputException.of(
        "There is no SQL dialect '%s'. Give spark, or ansi for PostgreSQL and DuckDB.", name);
  }

  /** The quoted name of a column or a field. */
  public String identifier(String name) {
    // Spark substitutes variables before it parses, even between quotes.
    if (name.contains("\0") || (this == SPARK && name.contains("${"))) {
      throw BadInputException.of(
          "The name '%s' cannot be written in %s SQL, because it contains %s. Rename it, and train"
              + " again.",
          name.replaceAll("\\p{Cntrl}", " "),
          name().toLowerCase(Locale.ROOT),
          name.contains("\0") ? "a NUL character" : "${");
    }
    String quote = this == SPARK ? "`" : "\"";
    return quote + name.replace(quote, quote + quote) + quote;
  }

  /** An expression for exactly this text, however the session treats backslashes. */
  public String text(String text) {
    List<String> parts = new ArrayList<>();
    Matcher unsafe = unsafeInText.matcher(text);
    int from = 0;
    while (unsafe.find()) {
      if (unsafe.start() > from) {
        parts.add(quoted(text.substring(from, unsafe.start())));
      }
      parts.add("CHR(" + (int) text.charAt(unsafe.start()) + ")");
      from = unsafe.end();
    }
    if (from < text.length() || parts.isEmpty()) {
      parts.add(quoted(text.substring(from)));
    }
    return String.join(" || ", parts);
  }

  private static String quoted(String text) {
    return "'" + text.replace("'", "''") + "'";
  }

  public String asDouble(String value) {
    return "CAST(" + value + " AS " + doubleType + ")";
  }

  public String asText(String value) {
    return "CAST(" + value + " AS " + textType + ")";
  }

  /** A cell as trimmed text in lower case, which is empty for NULL. */
  public String key(String cell) {
    return "LOWER(TRIM(BOTH " + PADDING + " FROM COALESCE(" + asText(cell) + ", '')))";
  }

  /**
   * Returns an expression that casts the text to a number if it matches the pattern, and is NULL
   * otherwise.
   */
  public String numberIfMatches(String text, Pattern pattern) {
    return "CASE WHEN %s %s %s THEN %s END"
        .formatted(text, matchOperator, text(pattern.pattern()), asDouble(text));
  }

  /** The condition that a number is NULL or NaN. */
  public String isMissing(String number) {
    return number
        + " IS NULL OR "
        + (this == SPARK ? "isnan(" + number + ")" : asDouble(number) + " = 'NaN'");
  }

  /** Seconds since 1970, whatever the session's zone. A time without a zone is taken as UTC. */
  public String epochSeconds(String date) {
    if (this == ANSI) {
      return "DATE_PART('epoch', " + date + ")";
    }
    String sinceEpoch = "CAST(" + date + " AS TIMESTAMP_NTZ) - TIMESTAMP_NTZ '1970-01-01'";
    return "IF(typeof(%s) = 'timestamp', %s, %s)"
        .formatted(
            date,
            asDouble("CAST(" + date + " AS TIMESTAMP)"),
            asDouble("CAST(" + sinceEpoch + " AS DECIMAL(20, 6))"));
  }

  /** An entry of an array, counted from 0. */
  public String entry(String array, int index) {
    return array + "[" + index(index) + "]";
  }

  /** Converts a zero-based index to this dialect's array subscript. */
  public String index(int index) {
    return Integer.toString(firstIndex + index);
  }

  public String field(String struct, String name) {
    return "(" + struct + ")." + identifier(name);
  }

  public String openArray() {
    return this == SPARK ? "array(" : "ARRAY[";
  }

  public String closeArray() {
    return this == SPARK ? ")" : "]";
  }

  /**
   * Writes lines that use a long expression several times. In Spark the expression is bound once to
   * a lambda's parameter. In other databases it is repeated, because naming it would need a
   * subquery, and DuckDB may then reorder the rows.
   *
   * @param column the only column that the lines may refer to. The lambda's parameter must not
   *     shadow it.
   */
  public List<String> using(String value, String column, Function<String, List<String>> lines) {
    if (this == ANSI) {
      return lines.apply(value);
    }
    String name = column.equalsIgnoreCase("x") ? "y" : "x";
    return Sql.enclosed(
        "transform(array(" + value + "), " + name + " ->", lines.apply(name), ")[0]");
  }
}
