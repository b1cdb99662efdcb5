package coupledml.io.table;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.arrow.flatbuf.Duration;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Type;

/**
 * Parquet has no type for durations, so Arrow, Polars and others store whole numbers, and note the
 * unit in the Arrow schema in the footer.
 */
final class ArrowDurations {
  private static final List<String> UNITS = List.of("s", "ms", "us", "ns");

  private ArrowDurations() {}

  /** The unit of each column of durations. */
  static Map<String, String> in(Map<String, String> footer) {
    Map<String, String> units = new TreeMap<>();
    String encoded = footer.get("ARROW:schema");
    if (encoded == null) {
      return units;
    }
    try {
      ByteBuffer bytes =
          ByteBuffer.wrap(Base64.getMimeDecoder().decode(encoded)).order(ByteOrder.LITTLE_ENDIAN);
      // The message follows its length, which since Arrow 0.15 follows a marker of -1.
      bytes.position(bytes.getInt(0) == -1 ? 8 : 4);
      // Arrow's own Schema class fails on any type that is newer than Spark's copy of it.
      Schema schema = new Schema();
      Message.getRootAsMessage(bytes).header(schema);
      for (int i = 0; i < schema.fieldsLength(); i++) {
        Field field = schema.fields(i);
        if (field.typeType() == Type.Duration) {
          units.put(field.name(), UNITS.get(((Duration) field.type(new Duration())).unit()));
        }
      }
      return units;
    } catch (RuntimeException notFromArrow) {
      return Map.of();
    }
  }
}
