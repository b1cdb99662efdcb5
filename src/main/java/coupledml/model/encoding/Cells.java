package coupledml.model.encoding;

import java.text.Normalizer;
import java.util.Locale;

/** What counts as the same text, for categories, classes and column names. */
public final class Cells {
  private static final int QUOTED_LENGTH = 60;

  private Cells() {}

  /** Drops spaces of any kind, control characters and byte-order marks at both ends. */
  public static String trim(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isPadding(text.charAt(from))) {
      from++;
    }
    while (to > from && isPadding(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  private static boolean isPadding(char c) {
    return c <= ' ' || (c > '~' && (Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B'));
  }

  /** The form in which texts are compared: trimmed, in lower case, with composed accents. */
  public static String key(String text) {
    String trimmed = trim(text);
    if (isPrintableAscii(trimmed)) {
      return trimmed.toLowerCase(Locale.ROOT);
    }
    String lower = trimmed.toLowerCase(Locale.ROOT).replace("\r\n", "\n").replace('\r', '\n');
    return Normalizer.normalize(lower, Normalizer.Form.NFC);
  }

  private static boolean isPrintableAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < ' ' || text.charAt(i) > '~') {
        return false;
      }
    }
    return true;
  }

  /**
   * A key with its non-breaking spaces made plain, as training lists it. Older models list and hash
   * keys as they came, so a lookup tries that form first.
   */
  public static String plainSpaces(String key) {
    return key.replace('\u00A0', ' ').replace('\u2007', ' ').replace('\u202F', ' ');
  }

  /** A cell as text; 7.0 becomes 7. */
  public static String text(Object cell) {
    return cell instanceof Double number ? Numbers.format(number) : cell.toString();
  }

  /** A cell or name in quotes, cut short and kept to one line, for a message. */
  public static String quote(Object cell) {
    String text = text(cell).replaceAll("\\p{Cntrl}", " ");
    return "'"
        + (text.length() > QUOTED_LENGTH ? text.substring(0, QUOTED_LENGTH) + "..." : text)
        + "'";
  }

  /** A value as one word of a shell command. */
  public static String argument(String value) {
    return value.matches("[\\w.,/:=+@%-]+") ? value : "'" + value.replace("'", "'\\''") + "'";
  }
}
