package coupledml.report;

import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Keeps users' text from becoming markup in HTML and SVG. */
final class Markup {
  /** A longer name gets places to wrap, or it would push a table's numbers off a phone's screen. */
  private static final int LONGEST_UNWRAPPED = 22;

  /** A longer run of characters is hardly a word, so it may break anywhere. */
  private static final int LONGEST_WORD = 30;

  /** Matches after punctuation, and before a capital that follows a small letter. */
  private static final Pattern BETWEEN_WORDS =
      Pattern.compile("(?<=[-_=./:,;|])|(?<=\\p{Ll})(?=\\p{Lu})");

  private Markup() {}

  /** Escapes the name of a column or category for HTML, and lets its long words wrap. */
  static String name(String text) {
    return Arrays.stream(text.split(" ", -1)).map(Markup::word).collect(Collectors.joining(" "));
  }

  /**
   * Escapes text without spaces. If it is long, a line may break between the words that it joins.
   */
  private static String word(String word) {
    if (word.length() <= LONGEST_UNWRAPPED) {
      return escape(word);
    }
    return BETWEEN_WORDS
        .splitAsStream(word)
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
