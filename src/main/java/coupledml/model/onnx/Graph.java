package coupledml.model.onnx;

import coupledml.Release;
import coupledml.math.Matrices;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** An ONNX graph under construction. The field numbers are those of {@code onnx.proto}. */
final class Graph {
  static final int INT64 = 7;
  static final int STRING = 8;
  static final int DOUBLE = 11;

  private static final String ML = "ai.onnx.ml";
  private static final Set<String> ML_OPERATORS = Set.of("LabelEncoder", "TreeEnsembleRegressor");

  private final Proto graph = new Proto().text(2, "coupledml");
  private int names;

  String input(String name, int type, int width) {
    graph.message(11, valueInfo(name, type, width));
    return name;
  }

  void output(String name, String value, int type, int width) {
    graph
        .message(1, new Proto().text(1, value).text(2, name).text(4, "Identity"))
        .message(12, valueInfo(name, type, width));
  }

  private static Proto valueInfo(String name, int type, int width) {
    Proto shape =
        new Proto().message(1, new Proto().text(2, "N")).message(1, new Proto().number(1, width));
    return new Proto()
        .text(1, name)
        .message(2, new Proto().message(1, new Proto().number(1, type).message(2, shape)));
  }

  /** Adds a node, and returns the name of its output. */
  String node(String operator, String... inputs) {
    return node(operator, Map.of(), inputs);
  }

  /** An attribute is an Integer, a long[], a String[], or a double[] for a tensor. */
  String node(String operator, Map<String, Object> attributes, String... inputs) {
    String name = newName();
    Proto node =
        new Proto()
            .text(2, name)
            .text(4, operator)
            .text(7, ML_OPERATORS.contains(operator) ? ML : "");
    Arrays.stream(inputs).forEach(input -> node.text(1, input));
    new TreeMap<>(attributes).forEach((key, value) -> node.message(5, attribute(key, value)));
    graph.message(1, node);
    return name;
  }

  private static Proto attribute(String name, Object value) {
    Proto attribute = new Proto().text(1, name);
    if (value instanceof long[] numbers) {
      Arrays.stream(numbers).forEach(number -> attribute.number(8, number));
      return attribute.number(20, 7);
    } else if (value instanceof String[] texts) {
      Arrays.stream(texts).forEach(text -> attribute.text(9, text));
      return attribute.number(20, 8);
    } else if (value instanceof double[] numbers) {
      return attribute.message(5, tensor(numbers, numbers.length)).number(20, 4);
    }
    return attribute.number(3, (Integer) value).number(20, 2);
  }

  String cast(String value, int type) {
    return node("Cast", Map.of("to", type), value);
  }

  /** A row of numbers, which broadcasts over the rows of the input. */
  String row(double... values) {
    return constant(tensor(values, 1, values.length));
  }

  /** The product of each input row with each of these vectors. */
  String times(String input, List<double[]> vectors) {
    int size = vectors.get(0).length;
    double[] flat =
        Arrays.stream(Matrices.transpose(vectors.toArray(double[][]::new), size))
            .flatMapToDouble(Arrays::stream)
            .toArray();
    return node("MatMul", input, constant(tensor(flat, size, vectors.size())));
  }

  String texts(List<String> values) {
    Proto tensor = new Proto().number(1, values.size()).number(2, STRING);
    values.forEach(value -> tensor.text(6, value));
    return constant(tensor);
  }

  private static Proto tensor(double[] values, int... shape) {
    ByteBuffer raw =
        ByteBuffer.allocate(Double.BYTES * values.length).order(java.nio.ByteOrder.LITTLE_ENDIAN);
    raw.asDoubleBuffer().put(values);
    Proto tensor = new Proto();
    Arrays.stream(shape).forEach(size -> tensor.number(1, size));
    return tensor.number(2, DOUBLE).bytes(9, raw.array());
  }

  private String constant(Proto tensor) {
    String name = newName();
    graph.message(5, tensor.text(8, name));
    return name;
  }

  private String newName() {
    return "coupledml/" + names++;
  }

  byte[] toModel() {
    return new Proto()
        .number(1, 8)
        .text(2, Release.NAME)
        .message(7, graph)
        .message(8, new Proto().text(1, "").number(2, 17))
        .message(8, new Proto().text(1, ML).number(2, 3))
        .toBytes();
  }
}
