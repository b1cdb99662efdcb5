package coupledml.model.encoding;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.RandomAccess;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The list of a column's category keys, with a lookup for models that were saved before format
 * version 4. Those models made a cell's key with {@code toString}, whose result depends on the
 * runtime, that is, on the versions of Java and Scala. Java 17 and 19 print some numbers with
 * different digits. Scala 2.12 and 2.13 name their collections differently, and order a map's
 * entries differently. The lookup ignores those differences.
 */
final class RuntimeKeys extends AbstractList<String> implements RandomAccess, Serializable {
  private static final long serialVersionUID = 1L;

  /** All versions of Java print a number alike if it has no exponent and is shorter than this. */
  private static final int LONG_DOUBLE = 16;

  private static final int LONG_FLOAT = 8;

  private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?([eE]-?\\d+)?");
  private static final Pattern DECIMAL = Pattern.compile("\\d++\\.\\d++(e-?\\d+)?");
  private static final String MAP = "map(";

  private final String[] keys;

  /**
   * Maps the runtime-independent form of each key to the key's position, or to -1 if several keys
   * have the same form. The map is built at the first lookup.
   */
  private transient volatile @Nullable Map<String, Integer> asDoubles;

  private transient volatile @Nullable Map<String, Integer> asFloats;

  RuntimeKeys(List<String> keys) {
    this.keys = keys.toArray(String[]::new);
  }

  /** A cell as this runtime prints it. */
  static String text(Object cell) {
    if (cell instanceof Double number) {
      return format(number);
    } else if (cell instanceof Nested nested) {
      return nested.runtimeText();
    }
    return cell instanceof byte[] ? Cells.text(cell) : cell.toString();
  }

  /** The key that a model before version 4 would have given a cell on this runtime. */
  static String key(LevelKind kind, Object cell) {
    double code = kind == LevelKind.CODE ? Spelling.PLAIN.shortCode(cell) : Double.NaN;
    return Double.isNaN(code) ? Cells.key(text(cell)) : format(code);
  }

  private static String format(double value) {
    return Numbers.needsExponent(value)
        ? Double.toString(value)
        : BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  @Override
  public String get(int position) {
    return keys[position];
  }

  @Override
  public int size() {
    return keys.length;
  }

  /**
   * Returns the position of the key that another runtime would have written for this cell, or -1 if
   * there is none or more than one.
   */
  int find(LevelKind kind, Object cell) {
    double code = kind == LevelKind.CODE ? Spelling.PLAIN.shortCode(cell) : Double.NaN;
    Object value = Double.isNaN(code) ? cell : code;
    if (value instanceof Double number) {
      return index(false).getOrDefault(ShortestDecimal.doubleText(number), -1);
    } else if (value instanceof Float number) {
      return index(true).getOrDefault(ShortestDecimal.floatText(number), -1);
    } else if (value instanceof Nested nested) {
      boolean floats = holdsFloat(nested);
      return index(floats).getOrDefault(neutral(Cells.key(nested.runtimeText()), floats), -1);
    }
    return -1;
  }

  private static boolean holdsFloat(@Nullable Object cell) {
    if (cell instanceof Nested nested) {
      return holdsFloat(nested.parts());
    } else if (cell instanceof Map<?, ?> fields) {
      return fields.entrySet().stream()
          .anyMatch(field -> holdsFloat(field.getKey()) || holdsFloat(field.getValue()));
    }
    return cell instanceof List<?> items
        ? items.stream().anyMatch(RuntimeKeys::holdsFloat)
        : cell instanceof Float;
  }

  private Map<String, Integer> index(boolean floats) {
    Map<String, Integer> known = floats ? asFloats : asDoubles;
    if (known != null) {
      return known;
    }
    Map<String, Integer> index = new HashMap<>();
    for (int i = 0; i < keys.length; i++) {
      boolean isNumber = NUMBER.matcher(keys[i]).matches();
      if (!isNumber || mayDiffer(keys[i], floats)) {
        index.merge(
            isNumber ? shortest(keys[i], floats) : neutral(keys[i], floats), i, (one, other) -> -1);
      }
    }
    if (floats) {
      asFloats = index;
    } else {
      asDoubles = index;
    }
    return index;
  }

  private static boolean mayDiffer(String number, boolean floats) {
    return number.contains("e") || number.length() >= (floats ? LONG_FLOAT : LONG_DOUBLE);
  }

  private static String shortest(String number, boolean floats) {
    return floats
        ? ShortestDecimal.floatText(Float.parseFloat(number))
        : ShortestDecimal.doubleText(Double.parseDouble(number));
  }

  /** Converts the key of a list, map or struct to a form that is the same for every runtime. */
  private static String neutral(String key, boolean floats) {
    String named = Cells.plain(key).replace("wrappedarray(", "arrayseq(").replace("hashmap(", MAP);
    StringBuilder text =
        new StringBuilder(
            DECIMAL
                .matcher(named)
                .replaceAll(
                    found ->
                        mayDiffer(found.group(), floats)
                            ? shortest(found.group(), floats)
                            : found.group()));
    // Work backwards, so that an inner map is sorted before the map that contains it.
    for (int at = text.lastIndexOf(MAP); at >= 0; at = text.lastIndexOf(MAP, at - 1)) {
      sortEntries(text, at + MAP.length());
    }
    return text.toString();
  }

  private static void sortEntries(StringBuilder text, int from) {
    List<String> entries = new ArrayList<>();
    int depth = 0;
    int start = from;
    for (int i = from; i < text.length(); i++) {
      char c = text.charAt(i);
      depth += c == '(' || c == '[' ? 1 : c == ')' || c == ']' ? -1 : 0;
      if (depth < 0 || (depth == 0 && c == ',')) {
        entries.add(text.substring(start, i).strip());
        start = i + 1;
      }
      if (depth < 0) {
        Collections.sort(entries);
        text.replace(from, i, String.join(",", entries));
        return;
      }
    }
  }
}
