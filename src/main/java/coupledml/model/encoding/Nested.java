package coupledml.model.encoding;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A cell that is a list, a map or a struct. It also keeps the text that Scala prints for it, which
 * {@link RuntimeKeys older models} use as its key.
 */
public final class Nested implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A string as JSON or Python quotes it. */
  static final Pattern QUOTED =
      Pattern.compile("\"(?:[^\"\\\\]++|\\\\.)*+\"|'(?:[^'\\\\]++|\\\\.)*+'");

  private static final Pattern NUMPY_SCALAR = Pattern.compile("np\\.\\w+\\(([^()]*)\\)");

  private final Object parts;
  private final String runtimeText;
  private final boolean expandable;

  /**
   * Wraps {@code parts}, which must be a serializable {@code List} or {@code Map}.
   *
   * @param expandable whether the parts may be read as tags or as a struct's fields
   */
  public Nested(Object parts, String runtimeText, boolean expandable) {
    this.parts = parts;
    this.runtimeText = runtimeText;
    this.expandable = expandable;
  }

  Object parts() {
    return parts;
  }

  String runtimeText() {
    return runtimeText;
  }

  /**
   * Returns the items of a list, or of a list written as JSON or Python text. Returns null for any
   * other cell.
   */
  public static @Nullable List<String> items(Object cell) {
    Object value = cell instanceof Nested nested && nested.expandable ? nested.parts : cell;
    if (value instanceof Object[] array) {
      return items(Arrays.asList(array));
    } else if (value instanceof Collection<?> list) {
      return list.stream().filter(Objects::nonNull).map(Cells::text).toList();
    } else if (value instanceof String written
        && written.startsWith("[")
        && written.endsWith("]")) {
      List<String> items =
          QUOTED.matcher(written).results().map(item -> unquote(item.group())).toList();
      return items.isEmpty() && !written.equals("[]") ? null : items;
    }
    return null;
  }

  private static String unquote(String quoted) {
    return quoted.indexOf('\\') >= 0 && parse(quoted) instanceof JsonPrimitive escaped
        ? escaped.getAsString()
        : quoted.substring(1, quoted.length() - 1);
  }

  private static JsonElement parse(String json) {
    try {
      return JsonParser.parseString(json);
    } catch (JsonParseException notJson) {
      return JsonNull.INSTANCE;
    }
  }

  /**
   * Returns the fields of a struct of numbers, or of one written as JSON or Python text. A missing
   * value is NaN, and nested names are joined by dots. Returns null for any other cell.
   */
  public static @Nullable Map<String, Double> numbers(Object cell) {
    Object value =
        cell instanceof String written && written.startsWith("{")
            ? parse(NUMPY_SCALAR.matcher(written).replaceAll("$1"))
            : cell;
    Map<?, ?> fields = fields(value);
    Map<String, Double> numbers = new HashMap<>();
    return fields != null && collect("", fields, numbers) ? numbers : null;
  }

  private static @Nullable Map<?, ?> fields(@Nullable Object cell) {
    Object value = cell instanceof Nested nested && nested.expandable ? nested.parts : cell;
    return value instanceof JsonObject json
        ? json.asMap()
        : value instanceof Map<?, ?> map ? map : null;
  }

  private static boolean collect(String prefix, Map<?, ?> fields, Map<String, Double> numbers) {
    for (Map.Entry<?, ?> field : fields.entrySet()) {
      String name = prefix + field.getKey();
      Object raw = field.getValue();
      Map<?, ?> inner = fields(raw);
      if (inner != null) {
        if (!collect(name + ".", inner, numbers)) {
          return false;
        }
        continue;
      }
      if (raw instanceof JsonElement json) {
        raw = json.isJsonPrimitive() ? json.getAsString() : json.toString();
      }
      Object value = "None".equals(raw) ? null : MissingValues.USUAL.present(raw);
      double number = value == null ? Double.NaN : Spelling.PLAIN.number(value);
      if (value != null && Double.isNaN(number)) {
        return false;
      }
      numbers.put(name, number);
    }
    return true;
  }

  /** Returns the cell as JSON text, which {@link #items} or {@link #numbers} can parse. */
  public String toJson() {
    return json(parts).toString();
  }

  private static JsonElement json(@Nullable Object cell) {
    if (cell instanceof Nested nested) {
      return json(nested.parts);
    } else if (cell instanceof Map<?, ?> fields) {
      JsonObject object = new JsonObject();
      fields.forEach((name, value) -> object.add(String.valueOf(name), json(value)));
      return object;
    } else if (cell instanceof List<?> list) {
      JsonArray array = new JsonArray();
      list.forEach(item -> array.add(json(item)));
      return array;
    } else if (cell instanceof Boolean answer) {
      return new JsonPrimitive(answer);
    }
    return cell == null
        ? JsonNull.INSTANCE
        : cell instanceof Number number
            ? new JsonPrimitive(number)
            : new JsonPrimitive(Cells.text(cell));
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Nested nested && parts.equals(nested.parts);
  }

  @Override
  public int hashCode() {
    return parts.hashCode();
  }

  @Override
  public String toString() {
    return CanonicalJson.of(parts);
  }
}
