package coupledml.model.graph;

import coupledml.BadInputException;
import coupledml.Release;
import coupledml.math.Matrices;
import coupledml.model.graph.Proto.Message;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** An ONNX graph under construction. Field names and type codes are those of {@code onnx.proto}. */
public final class Graph {
  public static final int INT64 = 7;
  public static final int STRING = 8;
  public static final int DOUBLE = 11;

  private static final int INT_ATTRIBUTE = 2;
  private static final int STRING_ATTRIBUTE = 3;
  private static final int TENSOR_ATTRIBUTE = 4;
  private static final int INTS_ATTRIBUTE = 7;
  private static final int STRINGS_ATTRIBUTE = 8;
  private static final String ML = "ai.onnx.ml";
  private static final Set<String> ML_OPERATORS = Set.of("LabelEncoder", "TreeEnsembleRegressor");
  private static final Set<String> OPERATORS_OF_OPSET_20 =
      Set.of("RegexFullMatch", "StringConcat", "StringSplit");

  private final Proto graph = new Proto(Message.GRAPH).text("name", "coupledml");
  private final Set<String> inputs = new HashSet<>();
  private int names;
  private int opset = 17;

  public String input(String name, int type, int width) {
    if (!inputs.add(name)) {
      throw BadInputException.of(
          "Two inputs of the ONNX model would be named '%s'. Rename the column of that name, and"
              + " train again.",
          name);
    }
    graph.message("input", valueInfo(name, type, width));
    return name;
  }

  /**
   * Adds a numeric input in which NaN and each of the {@code markers} is replaced by the entry of
   * {@code fills}.
   */
  public String filledInput(String name, double[] fills, double... markers) {
    return flaggedInput(name, fills, new int[0], markers);
  }

  /**
   * Like {@link #filledInput}, followed by a missing-value indicator for each index in {@code
   * flagged}.
   */
  public String flaggedInput(String name, double[] fills, int[] flagged, double... markers) {
    return withIndicators(input(name, DOUBLE, fills.length), fills, flagged, markers);
  }

  /** Applies the imputation and indicators of {@link #flaggedInput} to an existing node. */
  public String withIndicators(String input, double[] fills, int[] flagged, double... markers) {
    // Only NaN differs from itself.
    String present = node("Equal", input, input);
    for (double marker : markers) {
      present = node("And", present, node("Not", node("Equal", input, row(marker))));
    }
    String value = node("Where", present, input, row(fills));
    if (flagged.length == 0) {
      return value;
    }
    String entries =
        cast(
            constant(tensor(Arrays.stream(flagged).asDoubleStream().toArray(), flagged.length)),
            INT64);
    String gaps = cast(node("Not", present), DOUBLE);
    return concat(List.of(value, node("Gather", Map.of("axis", 1), gaps, entries)));
  }

  /** Whether each text matches a pattern as a whole. */
  public String matches(String texts, String pattern) {
    return node("RegexFullMatch", Map.of("pattern", "(?s)" + pattern), texts);
  }

  /** The features of these nodes, side by side. */
  public String concat(List<String> parts) {
    return node("Concat", Map.of("axis", 1), parts.toArray(String[]::new));
  }

  /** Rounds down. Not every runtime has Floor for doubles. */
  public String floor(String value) {
    String whole = cast(cast(value, INT64), DOUBLE);
    return node("Sub", whole, cast(node("Greater", whole, value), DOUBLE));
  }

  public void output(String name, String value, int type, int width) {
    Proto identity =
        new Proto(Message.NODE)
            .text("input", value)
            .text("output", name)
            .text("op_type", "Identity");
    graph.message("node", identity).message("output", valueInfo(name, type, width));
  }

  private static Proto valueInfo(String name, int type, int width) {
    Proto shape =
        new Proto(Message.SHAPE)
            .message("dim", new Proto(Message.DIMENSION).text("dim_param", "N"))
            .message("dim", new Proto(Message.DIMENSION).number("dim_value", width));
    Proto tensor = new Proto(Message.TENSOR_TYPE).number("elem_type", type).message("shape", shape);
    return new Proto(Message.VALUE_INFO)
        .text("name", name)
        .message("type", new Proto(Message.TYPE).message("tensor_type", tensor));
  }

  /** Adds a node, and returns the name of its output. */
  public String node(String operator, String... inputs) {
    return node(operator, Map.of(), inputs);
  }

  /**
   * Adds a node with attributes. Each is an Integer, a String, a long[], a String[], or a double[]
   * for a tensor.
   */
  public String node(String operator, Map<String, Object> attributes, String... inputs) {
    return nodeWithOutputs(1, operator, attributes, inputs);
  }

  /** Adds a node that has several outputs, and returns the name of the first. */
  String nodeWithOutputs(
      int outputs, String operator, Map<String, Object> attributes, String... inputs) {
    opset = OPERATORS_OF_OPSET_20.contains(operator) ? 20 : opset;
    String name = newName();
    // Give every node a unique name. ONNX Runtime names a fused node after its parts, and rejects a
    // graph with duplicate names.
    Proto node =
        new Proto(Message.NODE)
            .text("name", name)
            .text("output", name)
            .text("op_type", operator)
            .text("domain", ML_OPERATORS.contains(operator) ? ML : "");
    for (int extra = 1; extra < outputs; extra++) {
      node.text("output", newName());
    }
    Arrays.stream(inputs).forEach(input -> node.text("input", input));
    new TreeMap<>(attributes)
        .forEach((key, value) -> node.message("attribute", attribute(key, value)));
    graph.message("node", node);
    return name;
  }

  private static Proto attribute(String name, Object value) {
    Proto attribute = new Proto(Message.ATTRIBUTE).text("name", name);
    if (value instanceof long[] numbers) {
      Arrays.stream(numbers).forEach(number -> attribute.number("ints", number));
      return attribute.number("type", INTS_ATTRIBUTE);
    } else if (value instanceof String text) {
      return attribute.text("s", text).number("type", STRING_ATTRIBUTE);
    } else if (value instanceof String[] texts) {
      Arrays.stream(texts).forEach(text -> attribute.text("strings", text));
      return attribute.number("type", STRINGS_ATTRIBUTE);
    } else if (value instanceof double[] numbers) {
      return attribute
          .message("t", tensor(numbers, numbers.length))
          .number("type", TENSOR_ATTRIBUTE);
    }
    return attribute.number("i", (Integer) value).number("type", INT_ATTRIBUTE);
  }

  public String cast(String value, int type) {
    return node("Cast", Map.of("to", type), value);
  }

  /** A row of numbers, which broadcasts over the rows of the input. */
  public String row(double... values) {
    return constant(tensor(values, 1, values.length));
  }

  /** The product of each input row with each of these vectors. */
  public String times(String input, List<double[]> vectors) {
    int size = vectors.get(0).length;
    double[] flat =
        Arrays.stream(Matrices.transpose(vectors.toArray(double[][]::new), size))
            .flatMapToDouble(Arrays::stream)
            .toArray();
    return times(input, flat, vectors.size());
  }

  /** Multiplies the input by a matrix with {@code columns} columns, given in row-major order. */
  public String times(String input, double[] matrix, int columns) {
    return node("MatMul", input, constant(tensor(matrix, matrix.length / columns, columns)));
  }

  /** These columns of the input. */
  public String columns(String input, int... places) {
    String indices =
        constant(tensor(Arrays.stream(places).asDoubleStream().toArray(), places.length));
    return node("Gather", Map.of("axis", 1), input, cast(indices, INT64));
  }

  /** The table's entry at each of these indices, which are integers. */
  public String lookUp(double[] table, String indices) {
    return node("Gather", constant(tensor(table, table.length)), indices);
  }

  public String texts(List<String> values) {
    Proto tensor =
        new Proto(Message.TENSOR).number("dims", values.size()).number("data_type", STRING);
    values.forEach(value -> tensor.text("string_data", value));
    return constant(tensor);
  }

  private static Proto tensor(double[] values, int... shape) {
    ByteBuffer raw =
        ByteBuffer.allocate(Double.BYTES * values.length).order(ByteOrder.LITTLE_ENDIAN);
    raw.asDoubleBuffer().put(values);
    Proto tensor = new Proto(Message.TENSOR);
    Arrays.stream(shape).forEach(size -> tensor.number("dims", size));
    return tensor.number("data_type", DOUBLE).bytes("raw_data", raw.array());
  }

  private String constant(Proto tensor) {
    String name = newName();
    graph.message("initializer", tensor.text("name", name));
    return name;
  }

  private String newName() {
    return "coupledml/" + names++;
  }

  public byte[] toModel() {
    return new Proto(Message.MODEL)
        .number("ir_version", opset > 18 ? 9 : 8)
        .text("producer_name", Release.NAME)
        .message("graph", graph)
        .message(
            "opset_import",
            new Proto(Message.OPERATOR_SET).text("domain", "").number("version", opset))
        .message(
            "opset_import", new Proto(Message.OPERATOR_SET).text("domain", ML).number("version", 3))
        .toBytes();
  }
}
