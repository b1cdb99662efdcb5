package coupledml.model.onnx;

import coupledml.BadInputException;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.Encoding;
import coupledml.model.format.TableModel;
import coupledml.model.graph.Graph;
import coupledml.model.predictor.Classifier;
import coupledml.model.predictor.Deployment;
import coupledml.model.predictor.Fence;
import coupledml.model.predictor.Intervals;
import coupledml.model.predictor.Predictor;
import coupledml.model.predictor.Width;
import coupledml.model.task.BinaryRegression;
import coupledml.model.task.Task;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Joins the encoding, the predictor and the choice of a class into one ONNX model. */
public final class OnnxModel {
  private static final String PREDICTION = "prediction";
  private static final String PROBABILITY = "probability";

  private static final String LOWER = "lower";
  private static final String UPPER = "upper";

  private OnnxModel() {}

  public static byte[] of(TableModel model) {
    return of(model, null);
  }

  /**
   * Exports the model. If {@code level} is not null, the bounds of the prediction intervals are
   * outputs too.
   */
  public static byte[] of(TableModel model, @Nullable Double level) {
    List<String> classes = model.encoding().label().classes();
    Task task = model.task();
    Intervals.Bounds bounds = level == null ? null : model.bounds(level);
    List<String> further =
        bounds != null
            ? List.of(LOWER, UPPER)
            : task.hasClasses() ? List.of(PROBABILITY) : List.of();
    for (String name : model.encoding().features().names()) {
      if (name.equals(PREDICTION) || further.contains(name)) {
        throw new BadInputException(
            "The input column "
                + Cells.quote(name)
                + " has the name of an ONNX output. Rename it, and train again.");
      }
    }
    Graph graph = new Graph();
    Predictor predictor = model.deployment().predictor();
    String x = fenced(graph, encoded(graph, model.encoding().features()), model.deployment());
    String output = PredictorNodes.add(graph, x, predictor);
    if (!task.hasClasses()) {
      graph.output(PREDICTION, output, Graph.DOUBLE, 1);
      if (bounds != null) {
        addBounds(graph, x, output, bounds);
      }
      return graph.toModel();
    }
    String probability = output;
    if (task instanceof BinaryRegression) {
      probability =
          graph.node(
              "Min",
              graph.node("Max", output, graph.row(Classifier.CLIP)),
              graph.row(1 - Classifier.CLIP));
    } else if (task.isBinary()) {
      probability = graph.times(output, List.of(new double[] {0, 1}));
    }
    String choice =
        task.isBinary()
            ? graph.cast(
                graph.node("Greater", probability, graph.row(model.threshold())), Graph.INT64)
            : graph.node("ArgMax", Map.of("axis", 1), probability);
    graph.output(PREDICTION, graph.node("Gather", graph.texts(classes), choice), Graph.STRING, 1);
    graph.output(PROBABILITY, probability, Graph.DOUBLE, task.targetCount());
    return graph.toModel();
  }

  private static void addBounds(Graph graph, String x, String prediction, Intervals.Bounds bounds) {
    Width width = bounds.width();
    String level =
        graph.node("Max", graph.node("Sub", prediction, graph.row(width.origin())), graph.row(0));
    String unit = plus(graph, graph.row(width.constant()), width.levelWeight(), level);
    if (width.spread() != null) {
      unit = plus(graph, unit, width.spreadWeight(), PredictorNodes.add(graph, x, width.spread()));
    }
    for (String name : List.of(LOWER, UPPER)) {
      String bound =
          plus(graph, prediction, name.equals(LOWER) ? bounds.below() : bounds.above(), unit);
      String raised = graph.node("Max", bound, graph.row(bounds.floor()));
      graph.output(name, graph.node("Min", raised, graph.row(bounds.ceiling())), Graph.DOUBLE, 1);
    }
  }

  private static String plus(Graph graph, String sum, double factor, String term) {
    return graph.node("Add", sum, graph.node("Mul", term, graph.row(factor)));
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
