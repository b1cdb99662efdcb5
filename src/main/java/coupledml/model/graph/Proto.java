package coupledml.model.graph;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.util.Map;

/**
 * Writes one protocol-buffer message. ONNX needs so little of that format that a library is not
 * worth the dependency.
 */
final class Proto {
  /** The messages of {@code onnx.proto}, with the numbers of the fields that are written. */
  enum Message {
    MODEL(Map.of("ir_version", 1, "producer_name", 2, "graph", 7, "opset_import", 8)),
    OPERATOR_SET(Map.of("domain", 1, "version", 2)),
    GRAPH(Map.of("node", 1, "name", 2, "initializer", 5, "input", 11, "output", 12)),
    NODE(Map.of("input", 1, "output", 2, "name", 3, "op_type", 4, "attribute", 5, "domain", 7)),
    ATTRIBUTE(Map.of("name", 1, "i", 3, "s", 4, "t", 5, "ints", 8, "strings", 9, "type", 20)),
    TENSOR(Map.of("dims", 1, "data_type", 2, "string_data", 6, "name", 8, "raw_data", 9)),
    VALUE_INFO(Map.of("name", 1, "type", 2)),
    TYPE(Map.of("tensor_type", 1)),
    TENSOR_TYPE(Map.of("elem_type", 1, "shape", 2)),
    SHAPE(Map.of("dim", 1)),
    DIMENSION(Map.of("dim_value", 1, "dim_param", 2));

    @SuppressWarnings("ImmutableEnumChecker") // Map.of is immutable.
    private final Map<String, Integer> fields;

    Message(Map<String, Integer> fields) {
      this.fields = fields;
    }
  }

  private static final int VARINT = 0;
  private static final int LENGTH_DELIMITED = 2;

  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final Message type;

  Proto(Message type) {
    this.type = type;
  }

  Proto number(String field, long value) {
    tag(field, VARINT);
    varint(value);
    return this;
  }

  Proto bytes(String field, byte[] value) {
    tag(field, LENGTH_DELIMITED);
    varint(value.length);
    bytes.writeBytes(value);
    return this;
  }

  Proto text(String field, String value) {
    return bytes(field, value.getBytes(UTF_8));
  }

  Proto message(String field, Proto value) {
    return bytes(field, value.toBytes());
  }

  byte[] toBytes() {
    return bytes.toByteArray();
  }

  private void tag(String field, int wireType) {
    varint((long) requireNonNull(type.fields.get(field), field) << 3 | wireType);
  }

  private void varint(long value) {
    long rest = value;
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      bytes.write((int) (rest & 0x7F) | 0x80);
    }
    bytes.write((int) rest);
  }
}
