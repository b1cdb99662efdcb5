package coupledml.report;

import java.util.Arrays;
import java.util.stream.Collectors;

/** Keeps users' text from becoming markup in HTML and SVG. */
final class Markup {
  /** A longer word would push a table's numbers off a phone's screen. */
  private static final int LONGEST_WORD = 22;

  private Markup() {}

  /** Escapes the name of a column or category for HTML, and lets its long words wrap. */
  static String name(String text) {
    return Arrays.stream(text.split(" ", -1)).map(Markup::word).collect(Collectors.joining(" "));
  }

  /**
   * Escapes a word and allows line breaks in it if it is long. It may break after punctuation, and
   * a part that is still too long may break anywhere.
   */
  private static String word(String word) {
    if (word.length() <= LONGEST_WORD) {
      return escape(word);
    }
    return Arrays.stream(word.split("(?<=[_=./:,;|])"))
        .map(
            part ->
                part.length() <= LONGEST_WORD
                    ? escape(part)
                    : "<span class=\"long\">" + escape(part) + "</span>")
        .collect(Collectors.joining("<wbr>"));
  }

  static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;")
        .replaceAll("\\p{Cntrl}", " ");
  }
}
