package coupledml.columns;

import coupledml.model.encoding.CategoryColumn;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Locale;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * Tracks the non-numeric cells that show a column's numbers to be categories. Examples are codes
 * such as V58 beside 428, and ranges such as 2-10 beside 1.
 */
final class MixedCodes implements Serializable {
  private static final long serialVersionUID = 1L;
  static final int LONGEST = 24;

  /**
   * If there are fewer distinct codes than FEWEST_CODES, or they fill less than LEAST_SHARE of the
   * rows, they may be typos.
   */
  private static final int FEWEST_CODES = 3;

  private static final double LEAST_SHARE = 0.005;

  private static final Pattern LETTERS_FIRST = Pattern.compile("[a-z]{1,3}-?\\d[a-z\\d.-]*");
  private static final Pattern DIGITS_FIRST = Pattern.compile("\\d+[a-z][a-z\\d]*");

  private final TreeSet<String> codes = new TreeSet<>();

  /**
   * Caches whether each of the first texts with a digit is a code, because matching the patterns is
   * slow.
   */
  private final HashMap<String, Boolean> known = new HashMap<>();

  private long codeRows;
  private long rowsWithDigits;

  /** Takes a text that is neither a number nor a date. */
  void add(String text) {
    if (addAgain(text) || text.length() > LONGEST || text.chars().noneMatch(Character::isDigit)) {
      return;
    }
    String key = text.toLowerCase(Locale.ROOT);
    boolean code = LETTERS_FIRST.matcher(key).matches() || DIGITS_FIRST.matcher(key).matches();
    count(code);
    if (code) {
      // Drop the leading digits, so that 12kg and 15kg count as one kind of typo, while 12A and 12B
      // count as two codes.
      keep(key.replaceFirst("^\\d+", ""));
    }
    if (known.size() < CategoryColumn.MAX_CATEGORIES) {
      known.put(text, code);
    }
  }

  /** Counts the text if it is in the cache, and returns whether it was. */
  boolean addAgain(String text) {
    Boolean code = known.get(text);
    if (code != null) {
      count(code);
    }
    return code != null;
  }

  private void count(boolean code) {
    rowsWithDigits++;
    codeRows += code ? 1 : 0;
  }

  private void keep(String code) {
    if (codes.size() < FEWEST_CODES) {
      codes.add(code);
    }
  }

  void merge(MixedCodes other) {
    other.codes.forEach(this::keep);
    codeRows += other.codeRows;
    rowsWithDigits += other.rowsWithDigits;
  }

  /** Whether the column holds categories, however many of its cells are numbers. */
  boolean areCategories(ColumnProfile column) {
    if (codes.size() == FEWEST_CODES && codeRows >= LEAST_SHARE * column.present) {
      return true;
    }
    // Ranges count only in a column with few values. Among many different numbers, "over 10" is a
    // stray cell.
    return rowsWithDigits > 1 && column.hasFewValues();
  }
}
