package coupledml.columns;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;

/**
 * Collects the short texts in a column that could be markers for a missing value, in one spelling
 * each.
 */
final class Words implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A column with more distinct words than this holds text, and not markers. */
  private static final int MOST_WORDS = 100;

  private static final int LONGEST = 40;

  private final TreeMap<String, String> spellings = new TreeMap<>();

  /** Takes a text that is neither a number nor a date. */
  void add(String text) {
    if (!areTooMany() && text.length() <= LONGEST && isWord(text)) {
      keep(text);
    }
  }

  /**
   * Returns whether the text could be a marker. Text with a digit is a mistyped value, unless it is
   * a spreadsheet's error such as #DIV/0!. Text with a comma is excluded because the option that
   * declares markers cannot express one.
   */
  private static boolean isWord(String text) {
    boolean isError = text.startsWith("#") && text.endsWith("!");
    return text.chars().noneMatch(c -> c == ',' || c < ' ' || (Character.isDigit(c) && !isError));
  }

  /** Adds a word, even if the limit has been reached. */
  void keep(String word) {
    spellings.merge(word.toLowerCase(Locale.ROOT), word, (a, b) -> a.compareTo(b) < 0 ? a : b);
  }

  void merge(Words other) {
    other.spellings.values().forEach(this::add);
  }

  boolean areTooMany() {
    return spellings.size() > MOST_WORDS;
  }

  /** Returns the words in alphabetical order. */
  List<String> all() {
    return List.copyOf(spellings.values());
  }
}
