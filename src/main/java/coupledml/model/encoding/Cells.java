package coupledml.model.encoding;

import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.time.Instant;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Converts cells to text, and normalises that text so that categories, classes and column names can
 * be compared.
 */
public final class Cells {
  private static final int QUOTED_LENGTH = 60;

  /** Full-width Latin and its space, and half-width kana and Hangul. */
  private static final Pattern OTHER_WIDTH = Pattern.compile("[\\u3000\\uFF01-\\uFFEE]+");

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
   * Normalises a key further, as training does: special spaces become plain ones, and full-width or
   * half-width letters get their usual width. Older models stored their keys without this step, or
   * with only the spaces replaced, so a lookup must try those two forms first.
   */
  public static String plain(String key) {
    if (isPrintableAscii(key)) {
      return key;
    }
    // NFKC normalisation is applied only to the full-width and half-width characters. On the whole
    // text it would also make m² equal to m2.
    String usual =
        OTHER_WIDTH
            .matcher(plainSpaces(key))
            .replaceAll(
                run ->
                    Matcher.quoteReplacement(
                        Normalizer.normalize(run.group(), Normalizer.Form.NFKC)));
    return Normalizer.normalize(usual, Normalizer.Form.NFC);
  }

  static String plainSpaces(String key) {
    return key.replace('\u00A0', ' ').replace('\u2007', ' ').replace('\u202F', ' ');
  }

  /**
   * Converts a cell to text that is the same on every version of Java and Scala and in every time
   * zone. 7.0 becomes 7, a timestamp is written in UTC, and a list, map or struct becomes JSON.
   */
  public static String text(Object cell) {
    if (cell instanceof String text) {
      return text;
    } else if (cell instanceof Double number) {
      return Numbers.format(number);
    } else if (cell instanceof Float number) {
      return ShortestDecimal.floatText(number);
    } else if (cell instanceof Number) {
      return cell.toString();
    } else if (cell instanceof byte[] bytes) {
      return asPythonPrints(bytes);
    } else if (cell instanceof LocalTime time) {
      return time.format(DateTimeFormatter.ISO_LOCAL_TIME);
    } else if (CanonicalJson.isNested(cell)) {
      return CanonicalJson.of(cell);
    }
    Instant moment = Dates.moment(cell);
    return moment == null ? cell.toString() : moment.toString();
  }

  /**
   * Formats bytes as Python prints them. That is how they arrive from pandas, and the result never
   * parses as a number.
   */
  private static String asPythonPrints(byte[] bytes) {
    String raw = new String(bytes, StandardCharsets.ISO_8859_1);
    char quote = raw.contains("'") && !raw.contains("\"") ? '"' : '\'';
    StringBuilder text = new StringBuilder("b").append(quote);
    for (int i = 0; i < raw.length(); i++) {
      char c = raw.charAt(i);
      int control = "\t\n\r".indexOf(c);
      if (control >= 0) {
        text.append('\\').append("tnr".charAt(control));
      } else if (c < ' ' || c > '~') {
        text.append("\\x").append(HexFormat.of().toHexDigits(bytes[i]));
      } else {
        text.append(c == quote || c == '\\' ? "\\" : "").append(c);
      }
    }
    return text.append(quote).toString();
  }

  /** A cell or name in quotes, cut short and kept to one line, for a message. */
  public static String quote(Object cell) {
    String text = text(cell).replaceAll("\\p{Cntrl}", " ");
    return "'"
        + (text.length() > QUOTED_LENGTH ? text.substring(0, QUOTED_LENGTH) + "..." : text)
        + "'";
  }

  /**
   * Replaces a date such as 2024-03-15 by "a day in 2024-03", since the exact day and time could
   * identify a single row. Other text is unchanged.
   */
  public static String withoutDay(String date) {
    return date.replaceFirst("^(\\S+-\\d\\d)-\\d\\d.*", "a day in $1");
  }
}
