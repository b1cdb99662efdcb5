package coupledml.model.encoding;

import com.google.gson.JsonArray;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import coupledml.math.RowVector;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Converts a list, map or struct to a canonical text, which is the same whichever library or file
 * the cell came from. The text is JSON without spaces, with fields sorted by name and null fields
 * left out.
 */
final class CanonicalJson {
  /** Matches one token of a list or object that is written in JSON or Python syntax. */
  private static final Pattern TOKEN =
      Pattern.compile(
          "\\G(?:(?<word>"
              + Nested.QUOTED.pattern()
              + "|[tT]rue|[fF]alse)|null|None|-?\\d++(?:\\.\\d++)?(?:[eE][-+]?\\d++)?|[\\[\\]{},:\\s])");

  private static final Map<String, String> PYTHON_WORDS =
      Map.of("True", "true", "False", "false", "None", "null");

  /**
   * Text that is nested more deeply is left unchanged, because rewriting it recurses once for each
   * level.
   */
  private static final int MOST_DEPTH = 32;

  private CanonicalJson() {}

  /** Returns whether a cell is a list, array, vector, map or struct. */
  static boolean isNested(Object cell) {
    return cell instanceof Nested
        || cell instanceof RowVector
        || cell instanceof double[]
        || cell instanceof Object[]
        || cell instanceof Collection
        || cell instanceof Map;
  }

  static String of(@Nullable Object cell) {
    if (cell == null || cell instanceof JsonNull) {
      return "null";
    } else if (cell instanceof Nested nested) {
      return of(nested.parts());
    } else if (cell instanceof RowVector vector) {
      return of(vector.toArray());
    } else if (cell instanceof double[] numbers) {
      return of(Arrays.stream(numbers).boxed().toList());
    } else if (cell instanceof Object[] array) {
      return of(Arrays.asList(array));
    } else if (cell instanceof JsonArray array) {
      return of(array.asList());
    } else if (cell instanceof JsonObject object) {
      return of(object.asMap());
    } else if (cell instanceof Collection<?> items) {
      return items.stream().map(CanonicalJson::of).collect(Collectors.joining(",", "[", "]"));
    } else if (cell instanceof Map<?, ?> fields) {
      return fields.entrySet().stream()
          .filter(field -> field.getValue() != null && !(field.getValue() instanceof JsonNull))
          .map(field -> name(field.getKey()) + ":" + of(field.getValue()))
          .sorted()
          .collect(Collectors.joining(",", "{", "}"));
    } else if (cell instanceof JsonPrimitive value) {
      return value.isNumber() ? number(value.getAsString()) : value.toString();
    } else if (cell instanceof Number && !(cell instanceof Interval)) {
      return number(Cells.text(cell));
    }
    return cell instanceof Boolean ? cell.toString() : name(cell);
  }

  private static String name(@Nullable Object value) {
    return new JsonPrimitive(value == null ? "null" : Cells.text(value)).toString();
  }

  /** Normalises a number. Large whole numbers keep every digit, and 1.0 becomes 1. */
  private static String number(String text) {
    double value = Numbers.parse(text, false);
    if (!Double.isFinite(value)) {
      return text;
    }
    boolean longWhole = Math.abs(value) >= 1e15 && Math.abs(value) < 1e21;
    return longWhole
        ? new BigDecimal(text).stripTrailingZeros().toPlainString()
        : Numbers.format(value);
  }

  /**
   * Converts a list or object in JSON or Python syntax to the canonical text, and returns any other
   * text unchanged. A text is converted only if it contains a quoted string or a boolean, because
   * one such as {@code [1.10, 2]} may be the name of a range.
   */
  static String rewrite(String text) {
    if (!opens(text)) {
      return text;
    }
    StringBuilder json = new StringBuilder();
    Matcher token = TOKEN.matcher(text);
    boolean hasWord = false;
    int depth = 0;
    int end = 0;
    while (depth <= MOST_DEPTH && token.find()) {
      String piece = token.group();
      hasWord |= token.group("word") != null;
      depth += opens(piece) ? 1 : piece.equals("]") || piece.equals("}") ? -1 : 0;
      json.append(PYTHON_WORDS.getOrDefault(piece, piece));
      end = token.end();
    }
    try {
      return hasWord && end == text.length() ? of(JsonParser.parseString(json.toString())) : text;
    } catch (JsonParseException notJson) {
      return text;
    }
  }

  /** Whether a text begins as a list or an object does. */
  static boolean opens(String text) {
    return text.startsWith("[") || text.startsWith("{");
  }
}
