package coupledml.model.onnx;

import coupledml.model.encoding.TimestampColumn;
import coupledml.model.graph.Graph;
import coupledml.model.predictor.AdditivePredictor;
import coupledml.model.predictor.Curve;
import coupledml.model.predictor.LinearTerm;
import coupledml.model.predictor.PairTable;
import coupledml.model.predictor.TermInput;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * An additive function as ONNX nodes. They repeat the predictor's arithmetic step by step and in
 * double precision, so a row falls into the same bins, and a monotone curve stays monotone.
 */
final class AdditiveNodes {
  private final Graph graph;
  private final String x;

  AdditiveNodes(Graph graph, String x) {
    this.graph = graph;
    this.x = x;
  }

  String of(AdditivePredictor function) {
    // The zeros give each row an output even if the function has no terms.
    String zeros = graph.node("Mul", graph.columns(x, 0), graph.row(0));
    String sum = graph.node("Add", zeros, graph.row(function.intercept()));
    for (Curve curve : function.curves()) {
      sum = graph.node("Add", sum, curve(curve));
    }
    for (LinearTerm term : function.linearTerms()) {
      sum = graph.node("Add", sum, linearTerm(term));
    }
    for (PairTable pair : function.pairs()) {
      sum = graph.node("Add", sum, pair(pair));
    }
    return sum;
  }

  private String input(TermInput input) {
    String value = graph.columns(x, input.slot());
    if (input.period() == 0) {
      return value;
    }
    String days = graph.node("Sub", value, graph.row(TimestampColumn.ORIGIN));
    String turns = graph.node("Div", days, graph.row(input.period()));
    return graph.node("Sub", turns, graph.floor(turns));
  }

  /**
   * Adds the nodes of a curve. Segment k starts at knot k. The last segment is flat, and covers all
   * values from the last knot on.
   */
  private String curve(Curve curve) {
    double[] knots = curve.knots();
    double[] values = curve.values();
    int last = knots.length - 1;
    String position = graph.node("Max", input(curve.input()), graph.row(knots[0]));
    String segment = count("GreaterOrEqual", position, Arrays.copyOfRange(knots, 1, last + 1));
    double[] slopes = table(last + 1, k -> k < last ? curve.slope(k) : 0);
    double[] least = table(last + 1, k -> Math.min(values[k], values[Math.min(k + 1, last)]));
    double[] most = table(last + 1, k -> Math.max(values[k], values[Math.min(k + 1, last)]));

    String distance = graph.node("Sub", position, graph.lookUp(knots, segment));
    String rise = graph.node("Mul", graph.lookUp(slopes, segment), distance);
    String between = graph.node("Add", graph.lookUp(values, segment), rise);
    return graph.node(
        "Max",
        graph.lookUp(least, segment),
        graph.node("Min", graph.lookUp(most, segment), between));
  }

  private static double[] table(int size, IntToDoubleFunction entry) {
    return IntStream.range(0, size).mapToDouble(entry).toArray();
  }

  private String linearTerm(LinearTerm term) {
    int[] features = IntStream.range(term.from(), term.from() + term.weights().length).toArray();
    return graph.times(graph.columns(x, features), List.of(term.weights()));
  }

  private String pair(PairTable pair) {
    String rowStart =
        graph.node(
            "Mul", bin(pair.first()), graph.cast(graph.row(pair.second().bins()), Graph.INT64));
    return graph.lookUp(pair.values(), graph.node("Add", rowStart, bin(pair.second())));
  }

  private String bin(PairTable.Side side) {
    if (!side.hasCategories()) {
      // Add an infinite edge, which no value exceeds, so that a side with a single bin does not
      // give an empty matrix.
      double[] edges = Arrays.copyOf(side.edges(), side.bins());
      edges[edges.length - 1] = Double.POSITIVE_INFINITY;
      return count("Greater", input(side.input()), edges);
    }
    // ArgMax returns the first indicator that is set. The last bin's limit is −∞, so it catches
    // every other row.
    int[] features = Arrays.copyOf(side.indicators(), side.bins());
    double[] limits =
        table(side.bins(), bin -> bin < side.indicators().length ? 0.5 : Double.NEGATIVE_INFINITY);
    String set = graph.node("Greater", graph.columns(x, features), graph.row(limits));
    return graph.node("ArgMax", Map.of("axis", 1), graph.cast(set, Graph.DOUBLE));
  }

  /**
   * Counts the limits for which the comparison with the value holds. The result is an integer node.
   */
  private String count(String comparison, String value, double[] limits) {
    String passed = graph.cast(graph.node(comparison, value, graph.row(limits)), Graph.DOUBLE);
    double[] ones = DoubleStream.generate(() -> 1).limit(limits.length).toArray();
    return graph.cast(graph.times(passed, List.of(ones)), Graph.INT64);
  }
}
