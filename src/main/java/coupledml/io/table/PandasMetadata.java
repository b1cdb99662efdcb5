package coupledml.io.table;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonPrimitive;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;

/**
 * The type information that pandas and Arrow store in a Parquet footer, beyond Parquet's own types.
 *
 * @param index the columns that store the frame's index
 * @param types each column's pandas type and NumPy type, joined by a space
 */
record PandasMetadata(Set<String> index, Map<String, String> types) {
  private static final Pattern DURATION =
      Pattern.compile("\\S+ (?:timedelta64|duration)\\[(s|ms|us|ns)\\].*");
  private static final Map<String, Double> TICKS =
      Map.of("s", 1.0, "ms", 1e3, "us", 1e6, "ns", 1e9);

  static PandasMetadata of(Map<String, String> footer) {
    PandasMetadata found = new PandasMetadata(new HashSet<>(), new HashMap<>());
    try {
      if (new Gson().fromJson(footer.getOrDefault("pandas", "{}"), JsonElement.class)
          instanceof JsonObject notes) {
        // A range index is not stored, and is described by an object.
        list(notes, "index_columns").stream()
            .filter(JsonElement::isJsonPrimitive)
            .forEach(name -> found.index.add(name.getAsString()));
        for (JsonElement entry : list(notes, "columns")) {
          if (entry instanceof JsonObject column) {
            found.types.put(
                text(column, "field_name"),
                text(column, "pandas_type") + " " + text(column, "numpy_type"));
          }
        }
      }
    } catch (JsonParseException notFromPandas) {
      found.types.clear();
    }
    ArrowDurations.in(footer)
        .forEach((name, unit) -> found.types.put(name, "arrow duration[" + unit + "]"));
    return found;
  }

  private static List<JsonElement> list(JsonObject object, String key) {
    return object.get(key) instanceof JsonArray array ? array.asList() : List.of();
  }

  private static String text(JsonObject object, String key) {
    return object.get(key) instanceof JsonPrimitive value ? value.getAsString() : "";
  }

  boolean is(String column, String type) {
    return types.getOrDefault(column, "").contains(type);
  }

  /**
   * Returns the number of stored units in one second if the column holds durations, and otherwise
   * 0.
   */
  double ticksPerSecond(String column) {
    Matcher unit = DURATION.matcher(types.getOrDefault(column, ""));
    return unit.matches() ? TICKS.getOrDefault(unit.group(1), 0.0) : 0;
  }

  /** The field's metadata, with marks for the index and for numbers that are categories. */
  Metadata mark(StructField field) {
    MetadataBuilder marked = new MetadataBuilder().withMetadata(field.metadata());
    if (index.contains(field.name())) {
      marked.putBoolean(Table.INDEX, true);
    }
    if (is(field.name(), "categorical ") && field.dataType() instanceof NumericType) {
      marked.putBoolean(Table.CATEGORICAL, true);
    }
    return marked.build();
  }
}
