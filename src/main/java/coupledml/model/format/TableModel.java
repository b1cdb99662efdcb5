package coupledml.model.format;

import coupledml.math.RowVector;
import coupledml.model.Prediction;
import coupledml.model.encoding.TableEncoding;
import coupledml.model.predictor.Classifier;
import coupledml.model.predictor.Deployment;
import coupledml.model.predictor.Intervals;
import coupledml.model.predictor.Shapley;
import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A whole model, from a table's cells to a prediction. */
public record TableModel(TableEncoding encoding, Deployment deployment, double threshold)
    implements Serializable {
  public static final double EVEN_ODDS = 0.5;

  /** How near to 0 and 1 a squared-loss probability may come, as in the paper. */
  public static final double CLIP = 1e-6;

  public static double clip(double probability) {
    return Math.max(CLIP, Math.min(1 - CLIP, probability));
  }

  /** The intervals at a level, or an error that says why there are none. */
  public Intervals.Bounds bounds(double level) {
    if (!encoding.label().classes().isEmpty()) {
      throw Deployment.noIntervalsForClasses();
    }
    return deployment.bounds(level);
  }

  /** Explains {@link Prediction#value} by the columns of X. */
  public Shapley explainer() {
    return new Shapley(
        deployment,
        encoding.features().blocks(),
        !encoding.label().classes().isEmpty() && !(deployment.predictor() instanceof Classifier));
  }

  /** Scores one cell for each X column, in the encoding's order. */
  public Prediction score(@Nullable Object[] cells) {
    return score(encoding.features().encode(cells));
  }

  public Prediction score(RowVector x) {
    return ofChecked(deployment.checked(x));
  }

  /** For a row that {@link Deployment#checked} has passed. */
  public Prediction ofChecked(RowVector x) {
    double[] output = deployment.predictor().predict(x);
    List<String> classes = encoding.label().classes();
    if (classes.isEmpty()) {
      return new Prediction(output[0], null, Map.of());
    }
    double[] probabilities =
        output.length > 1 ? output : new double[] {1 - clip(output[0]), clip(output[0])};
    Map<String, Double> byClass = new LinkedHashMap<>();
    int best = Classifier.decide(probabilities, threshold);
    for (int i = 0; i < classes.size(); i++) {
      byClass.put(classes.get(i), probabilities[i]);
    }
    return new Prediction(
        probabilities[classes.size() == 2 ? 1 : best],
        classes.get(best),
        Collections.unmodifiableMap(byClass));
  }
}
