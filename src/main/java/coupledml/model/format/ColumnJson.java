package coupledml.model.format;

import com.google.gson.JsonDeserializationContext;
import com.google.gson.JsonDeserializer;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonSerializationContext;
import com.google.gson.JsonSerializer;
import coupledml.model.encoding.CategoryColumn;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.DateColumn;
import coupledml.model.encoding.DayColumn;
import coupledml.model.encoding.Encoding;
import coupledml.model.encoding.HashedColumn;
import coupledml.model.encoding.NumberColumn;
import coupledml.model.encoding.PointColumn;
import coupledml.model.encoding.ScalarColumn;
import coupledml.model.encoding.StructColumn;
import coupledml.model.encoding.TagsColumn;
import coupledml.model.encoding.TextColumn;
import coupledml.model.encoding.TimeOfDayColumn;
import coupledml.model.encoding.TimestampColumn;
import coupledml.model.encoding.UnitColumn;
import coupledml.model.encoding.VectorColumn;
import java.lang.reflect.Type;
import java.util.List;

/** Stores a column's encoding as its record's components, under the name of its kind. */
final class ColumnJson implements JsonSerializer<ColumnEncoding>, JsonDeserializer<ColumnEncoding> {
  /** A kind of column. {@code since} is the first format version that can read it. */
  private record Kind(String name, Class<? extends ColumnEncoding> type, int since) {}

  /**
   * The stored kinds. Categorical columns, whether listed or hashed, have their own {@code kind}
   * component, which is CATEGORY or CODE.
   */
  private static final List<Kind> KINDS =
      List.of(
          new Kind("NUMBER", NumberColumn.class, 1),
          new Kind("DATE", DateColumn.class, 1),
          new Kind("TIMESTAMP", TimestampColumn.class, 3),
          new Kind("TIME_OF_DAY", TimeOfDayColumn.class, 4),
          new Kind("UNIT", UnitColumn.class, 3),
          new Kind("TAGS", TagsColumn.class, 3),
          new Kind("STRUCT", StructColumn.class, 3),
          new Kind("POINT", PointColumn.class, 4),
          new Kind("CATEGORY", CategoryColumn.class, 1),
          new Kind("CODE", CategoryColumn.class, 1),
          new Kind("CATEGORY", HashedColumn.class, 1),
          new Kind("TEXT", TextColumn.class, 3),
          new Kind("VECTOR", VectorColumn.class, 1));

  /** Released readers expect every one of these keys in every column. */
  private static final String BLANK =
      """
      {"name": "", "kind": "", "spelling": {"decimalComma": false, "dayFirst": false, "known": false},
       "fills": [], "levels": [], "flagged": [], "buckets": 0, "spellings": [], "range": null}
      """;

  private static Kind kindOf(ColumnEncoding column) {
    return KINDS.stream().filter(kind -> kind.type().isInstance(column)).findFirst().orElseThrow();
  }

  /** Returns the earliest format version that reads all these columns correctly. */
  static int version(Encoding encoding) {
    return encoding.columns().stream().mapToInt(ColumnJson::version).max().orElse(1);
  }

  /**
   * Returns the earliest format version that reads this column correctly. Some settings need
   * version 4, because earlier releases would compute the cells' keys in a way that depends on the
   * Java runtime, or would export the column wrongly.
   */
  private static int version(ColumnEncoding column) {
    if (hasPortableKeys(column)
        || hasOwnReading(column)
        || (column instanceof CategoryColumn listed
            && (listed.listsNestedCells() || listed.numericInput()))) {
      return 4;
    }
    boolean flagged = column instanceof ScalarColumn scalar && scalar.flagged().length > 0;
    return Math.max(kindOf(column).since(), flagged ? 3 : 1);
  }

  private static boolean hasOwnReading(ColumnEncoding column) {
    return column instanceof DayColumn dates && !dates.reading().isUsual();
  }

  private static boolean hasPortableKeys(ColumnEncoding column) {
    return (column instanceof HashedColumn hashed && hashed.portableKeys())
        || (column instanceof TextColumn text && text.portableKeys());
  }

  @Override
  public JsonElement serialize(ColumnEncoding column, Type type, JsonSerializationContext context) {
    JsonObject json = JsonParser.parseString(BLANK).getAsJsonObject();
    json.addProperty("kind", kindOf(column).name());
    context
        .serialize(column)
        .getAsJsonObject()
        .entrySet()
        .forEach(entry -> json.add(entry.getKey(), entry.getValue()));
    if (column instanceof CategoryColumn categories && !categories.partial()) {
      json.remove("partial");
    }
    if (column instanceof CategoryColumn categories && !categories.rareOmitted()) {
      json.remove("rareOmitted");
    }
    if (column instanceof CategoryColumn categories && categories.unseenRate() == null) {
      json.remove("unseenRate");
    }
    if (!hasOwnReading(column)) {
      json.remove("reading");
    }
    if (column instanceof CategoryColumn categories && !categories.numericInput()) {
      json.remove("numericInput");
    }
    if (!hasPortableKeys(column)) {
      json.remove("portableKeys");
    }
    return json;
  }

  @Override
  public ColumnEncoding deserialize(
      JsonElement json, Type type, JsonDeserializationContext context) {
    String name = json.getAsJsonObject().get("kind").getAsString();
    JsonElement buckets = json.getAsJsonObject().get("buckets");
    Kind kind =
        KINDS.stream()
            .filter(known -> known.name().equals(name))
            .findFirst()
            .orElseThrow(() -> new JsonParseException("unknown kind " + name));
    boolean hashed =
        kind.type() == CategoryColumn.class && buckets != null && buckets.getAsInt() > 0;
    return context.deserialize(json, hashed ? HashedColumn.class : kind.type());
  }
}
