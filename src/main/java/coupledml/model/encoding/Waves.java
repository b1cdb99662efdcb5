package coupledml.model.encoding;

import coupledml.model.graph.Graph;

/**
 * Encodes a position in a cycle as its sine and cosine. The position is measured in whole turns.
 */
final class Waves {
  /**
   * Values are rounded to multiples of 1/STEPS. A float represents those exactly, so ONNX's trees,
   * which use floats, make the same splits.
   */
  static final double STEPS = 4096;

  private Waves() {}

  /** Writes the sine to {@code feature}, and the cosine to the feature after it. */
  static void write(double turns, RowBuilder row, int feature) {
    double angle = (turns - Math.floor(turns)) * (2 * Math.PI);
    row.set(feature, wave(angle));
    row.set(feature + 1, wave(angle + Math.PI / 2));
  }

  private static double wave(double angle) {
    return Math.floor(StrictMath.sin(angle) * STEPS + 0.5) / STEPS;
  }

  /**
   * Adds the ONNX nodes that do what {@link #write} does, and returns the node that holds the sine
   * and the cosine.
   */
  static String export(Graph graph, String turns) {
    String angle =
        graph.node("Mul", graph.node("Sub", turns, graph.floor(turns)), graph.row(2 * Math.PI));
    String sines = graph.node("Sin", graph.node("Add", angle, graph.row(0, Math.PI / 2)));
    String steps = graph.node("Add", graph.node("Mul", sines, graph.row(STEPS)), graph.row(0.5));
    return graph.node("Div", graph.floor(steps), graph.row(STEPS));
  }
}
