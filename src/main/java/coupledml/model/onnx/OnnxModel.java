package coupledml.model.onnx;

import coupledml.BadInputException;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.Encoding;
import coupledml.model.format.TableModel;
import coupledml.model.predictor.Classifier;
import coupledml.model.predictor.Deployment;
import coupledml.model.predictor.Fence;
import coupledml.model.predictor.Predictor;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Joins the encoding, the predictor and the choice of a class into one ONNX model. */
public final class OnnxModel {
  private static final String PREDICTION = "prediction";
  private static final String PROBABILITY = "probability";

  private OnnxModel() {}

  public static byte[] of(TableModel model) {
    List<String> classes = model.encoding().label().classes();
    for (String name : model.encoding().features().names()) {
      if (name.equals(PREDICTION) || (name.equals(PROBABILITY) && !classes.isEmpty())) {
        throw new BadInputException(
            "The input column "
                + Cells.quote(name)
                + " has the name of an ONNX output. Rename it, and train again.");
      }
    }
    Graph graph = new Graph();
    Predictor predictor = model.deployment().predictor();
    String output =
        PredictorNodes.add(
            graph,
            fenced(graph, encoded(graph, model.encoding().features()), model.deployment()),
            predictor);
    if (classes.isEmpty()) {
      graph.output(PREDICTION, output, Graph.DOUBLE, 1);
      return graph.toModel();
    }
    String probability = output;
    if (!(predictor instanceof Classifier)) {
      probability =
          graph.node(
              "Min",
              graph.node("Max", output, graph.row(TableModel.CLIP)),
              graph.row(1 - TableModel.CLIP));
    } else if (classes.size() == 2) {
      probability = graph.times(output, List.of(new double[] {0, 1}));
    }
    String choice =
        classes.size() == 2
            ? graph.cast(
                graph.node("Greater", probability, graph.row(model.threshold())), Graph.INT64)
            : graph.node("ArgMax", Map.of("axis", 1), probability);
    graph.output(PREDICTION, graph.node("Gather", graph.texts(classes), choice), Graph.STRING, 1);
    graph.output(PROBABILITY, probability, Graph.DOUBLE, classes.size() == 2 ? 1 : classes.size());
    return graph.toModel();
  }

  private static String encoded(Graph graph, Encoding encoding) {
    return graph.node(
        "Concat",
        Map.of("axis", 1),
        encoding.columns().stream()
            .map(column -> column.export(graph, encoding.missing()))
            .toArray(String[]::new));
  }

  private static String fenced(Graph graph, String x, Deployment deployment) {
    String result = x;
    for (Fence fence : deployment.fences()) {
      double[] low = new double[deployment.fills().length];
      double[] high = low.clone();
      Arrays.setAll(low, j -> j == fence.column() ? fence.low() : Double.NEGATIVE_INFINITY);
      Arrays.setAll(high, j -> j == fence.column() ? fence.high() : Double.POSITIVE_INFINITY);
      String outside =
          graph.node(
              "Or",
              graph.node("Less", result, graph.row(low)),
              graph.node("Greater", result, graph.row(high)));
      result = graph.node("Where", outside, graph.row(fence.fill()), result);
    }
    return result;
  }
}
