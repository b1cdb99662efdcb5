package coupledml.model.predictor;

import coupledml.BadInputException;
import coupledml.math.RowVector;
import coupledml.model.drift.DriftMonitor;
import coupledml.model.drift.DriftReference;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.TableEncoding;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A predictor together with everything else that scoring needs, such as imputation, intervals and
 * the background for explanations.
 *
 * @param slotNames the name of each entry of X
 * @param fills the training mean of each entry, which replaces a NaN
 * @param fences the allowed ranges of the entries that had outliers, or only rounding noise, in
 *     training
 * @param intervals null for a classifier, and for a model of an earlier release
 * @param background null for a linear function, which needs none, and for a model of an earlier
 *     release
 * @param drift the training distribution; null for a model of an earlier release
 */
public record Deployment(
    Predictor predictor,
    List<String> slotNames,
    double[] fills,
    List<Fence> fences,
    @Nullable Intervals intervals,
    @Nullable Background background,
    @Nullable DriftReference drift)
    implements Serializable {

  public Deployment(
      Predictor predictor,
      List<String> slotNames,
      double[] fills,
      List<Fence> fences,
      @Nullable Intervals intervals,
      @Nullable Background background) {
    this(predictor, slotNames, fills, fences, intervals, background, null);
  }

  public Deployment(
      Predictor predictor, List<String> slotNames, double[] fills, List<Fence> fences) {
    this(predictor, slotNames, fills, fences, null, null);
  }

  /** The intervals at a level, or an error that says why there are none. */
  public Intervals.Bounds bounds(double level) {
    if (predictor instanceof Classifier) {
      throw noIntervalsForClasses();
    }
    if (intervals == null) {
      throw savedWithout("intervals");
    }
    return intervals.at(level);
  }

  public static BadInputException noIntervalsForClasses() {
    return new BadInputException(
        "Intervals are for a numeric label, and this model predicts classes. Use its"
            + " probabilities.");
  }

  public Background requireBackground() {
    if (predictor instanceof LinearPredictor) {
      return new Background(List.of(RowVector.dense(fills)), 0);
    }
    if (background == null) {
      throw savedWithout("explanations");
    }
    return background;
  }

  private static BadInputException savedWithout(String what) {
    return new BadInputException(
        "This model was saved by an earlier release of coupledml, which stored nothing for "
            + what
            + ". Train it again with this release.");
  }

  /** Compares new rows with those of training; null for a model of an earlier release. */
  public @Nullable DriftMonitor driftMonitor(TableEncoding encoding) {
    return drift == null
        ? null
        : new DriftMonitor(
            drift, encoding.features().names(), slotNames, encoding.label().classes());
  }

  public double[] predict(RowVector x) {
    return predictor.predict(checked(x));
  }

  /**
   * Returns the row with missing values and outliers replaced. It throws if the row has the wrong
   * size or an infinite value.
   */
  public RowVector checked(RowVector x) {
    if (x.size() != predictor.inputSize()) {
      throw new BadInputException(
          "The model takes "
              + predictor.inputSize()
              + " features, but a row has "
              + x.size()
              + ". Assemble the same columns as in training, without the privileged ones.");
    }
    if (x.firstNonFinite() < 0) {
      return Fence.apply(fences, x);
    }
    for (int k = 0; k < x.stored(); k++) {
      ColumnEncoding.requireFinite(slotNames.get(x.indexAt(k)), x.values()[k]);
    }
    return Fence.apply(fences, x.filled(fills));
  }
}
