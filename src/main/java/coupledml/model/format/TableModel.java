package coupledml.model.format;

import coupledml.math.RowVector;
import coupledml.model.Prediction;
import coupledml.model.encoding.TableEncoding;
import coupledml.model.predictor.Classifier;
import coupledml.model.predictor.Deployment;
import coupledml.model.predictor.Intervals;
import coupledml.model.predictor.Shapley;
import coupledml.model.task.BinaryRegression;
import coupledml.model.task.Task;
import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A whole model, from a table's cells to a prediction. */
public record TableModel(TableEncoding encoding, Deployment deployment, double threshold, Task task)
    implements Serializable {
  public static final double EVEN_ODDS = 0.5;

  public TableModel(TableEncoding encoding, Deployment deployment, double threshold) {
    this(
        encoding,
        deployment,
        threshold,
        Task.of(deployment.predictor(), encoding.label().classes()));
  }

  /** The intervals at a level, or an error that says why there are none. */
  public Intervals.Bounds bounds(double level) {
    if (task.hasClasses()) {
      throw Deployment.noIntervalsForClasses();
    }
    return deployment.bounds(level);
  }

  /** Explains {@link Prediction#value} by the columns of X. */
  public Shapley explainer() {
    return new Shapley(deployment, encoding.features().blocks(), task instanceof BinaryRegression);
  }

  /** Scores one cell for each X column, in the encoding's order. */
  public Prediction score(@Nullable Object[] cells) {
    return score(encoding.features().encode(cells));
  }

  public Prediction score(RowVector x) {
    return ofChecked(deployment.checked(x));
  }

  /** Scores a row that {@link Deployment#checked} has returned. */
  public Prediction ofChecked(RowVector x) {
    return ofOutputs(deployment.predictor().predict(x));
  }

  /** What a user sees of the predictor's outputs. */
  public Prediction ofOutputs(double[] outputs) {
    double[] reported = task.reported(outputs);
    if (!task.hasClasses()) {
      return new Prediction(reported[0], null, Map.of());
    }
    List<String> classes = encoding.label().classes();

    Map<String, Double> byClass = new LinkedHashMap<>();
    int best = Classifier.decide(reported, threshold);
    for (int i = 0; i < classes.size(); i++) {
      byClass.put(classes.get(i), reported[i]);
    }
    return new Prediction(
        reported[task.isBinary() ? 1 : best],
        classes.get(best),
        Collections.unmodifiableMap(byClass));
  }
}
