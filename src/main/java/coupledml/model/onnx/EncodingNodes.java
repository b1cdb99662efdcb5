package coupledml.model.onnx;

import coupledml.BadInputException;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.Encoding;
import coupledml.model.encoding.MissingValues;
import coupledml.model.encoding.Spelling;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The column encoding as ONNX nodes: one input for each column, and one matrix out. */
final class EncodingNodes {
  private static final List<String> ANSWERS =
      List.of("Yes", "No", "Y", "N", "True", "False", "1", "0", "1.0", "0.0");

  private EncodingNodes() {}

  static String add(Graph graph, Encoding encoding) {
    return graph.node(
        "Concat",
        Map.of("axis", 1),
        encoding.columns().stream()
            .map(column -> column(graph, column, encoding.missing()))
            .toArray(String[]::new));
  }

  private static String column(Graph graph, ColumnEncoding column, MissingValues missing) {
    if (column.buckets() > 0) {
      throw new BadInputException(
          "Column "
              + Cells.quote(column.name())
              + " is hashed, and ONNX has no operator that hashes text. Score with"
              + " coupledml.model.Scorer, or train without that column.");
    }
    if (column.isOneHot()) {
      return oneHot(graph, column, missing);
    }
    String input = graph.input(column.name(), Graph.DOUBLE, column.fills().length);
    String fills = graph.row(column.fills());
    // Only NaN differs from itself.
    String value = graph.node("Where", graph.node("Equal", input, input), input, fills);
    for (String marker : missing.extra()) {
      if (column.kind() == ColumnEncoding.Kind.NUMBER
          && !Double.isNaN(Spelling.PLAIN.number(marker))) {
        value =
            graph.node(
                "Where",
                graph.node("Equal", input, graph.row(Spelling.PLAIN.number(marker))),
                fills,
                value);
      }
    }
    return value;
  }

  /** ONNX cannot fold case without a locale, so the table lists each level's likely spellings. */
  private static String oneHot(Graph graph, ColumnEncoding column, MissingValues missing) {
    List<String> answers = ANSWERS.stream().filter(text -> column.levelOf(text) >= 0).toList();
    List<String> spellings =
        Stream.of(column.levels(), column.spellings(), answers, missing.markers())
            .flatMap(List::stream)
            .flatMap(
                text ->
                    Stream.of(text, text.toLowerCase(Locale.ROOT), text.toUpperCase(Locale.ROOT)))
            .distinct()
            .toList();
    long[] slots =
        spellings.stream()
            .mapToLong(
                text ->
                    missing.present(text) == null
                        ? column.levels().size()
                        : Math.max(-1, column.levelOf(text)))
            .toArray();
    String slot =
        graph.node(
            "LabelEncoder",
            Map.of(
                "keys_strings",
                spellings.toArray(String[]::new),
                "values_int64s",
                slots,
                "default_int64",
                -1),
            graph.input(column.name(), Graph.STRING, 1));
    return graph.cast(
        graph.node(
            "Equal",
            graph.cast(slot, Graph.DOUBLE),
            graph.row(IntStream.range(0, column.width()).asDoubleStream().toArray())),
        Graph.DOUBLE);
  }
}
