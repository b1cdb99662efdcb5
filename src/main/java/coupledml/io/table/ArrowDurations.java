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
 * Finds the duration columns of a Parquet file. Parquet has no duration type, so Arrow, Polars and
 * others store integers, and record the unit in an Arrow schema in the file's footer.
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
      // Skip the 4-byte length before the message. Since Arrow 0.15, a 4-byte marker of -1 comes
      // before that.
      bytes.position(bytes.getInt(0) == -1 ? 8 : 4);
      // Read the flatbuffer directly. Arrow's high-level Schema class fails on any type that is
      // newer than Spark's version of Arrow.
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
