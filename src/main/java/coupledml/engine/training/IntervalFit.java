package coupledml.engine.training;

import coupledml.engine.data.Example;
import coupledml.engine.data.LabelRange;
import coupledml.engine.select.Learner;
import coupledml.engine.verdict.HeldOutRows;
import coupledml.math.Blas;
import coupledml.model.Plots;
import coupledml.model.PredictionInterval;
import coupledml.model.predictor.Intervals;
import coupledml.model.predictor.Predictor;
import coupledml.model.predictor.Width;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Fits a regressor's prediction intervals to its held-out residuals r, as described in
 * docs/uncertainty.md.
 *
 * <p>A row's width is w = a + b·spread + c·level, where the level is the prediction's height above
 * the lowest predictions. The coefficients are a non-negative least-squares fit to |r| / mean|r|,
 * shrunk toward a prior. The quantiles of r/w are stored, and give the bounds for any coverage.
 */
final class IntervalFit {
  // The prior values of (a, b, c), and the number of rows that the prior counts as, were tuned on
  // public tables with 60 and 200 labels.
  private static final double[] PRIOR = {0.5, 0.4, 0.1};
  private static final double[] PRIOR_WITHOUT_SPREAD = {0.9, 0, 0.1};
  private static final double PRIOR_ROWS = 10;

  /** The smallest value of a. A width near zero would make a single residual's ratio huge. */
  private static final double LEAST_CONSTANT = 0.05;

  private static final int SWEEPS = 300;
  private static final double PLOTTED_LEVEL = 0.9;
  private static final int PLOTTED_ROWS = 100;

  private IntervalFit() {}

  /**
   * Fits the intervals, or returns null for a classifier.
   *
   * @param heldOut null if validation was skipped
   */
  static @Nullable Intervals of(
      Learner learner,
      @Nullable HeldOutRows heldOut,
      TypicalRows typical,
      @Nullable Predictor spread) {
    if (learner.task().usesLogOdds()) {
      return null;
    }
    return heldOut == null ? none() : of(heldOut, typical, spread, learner.labelRange());
  }

  /**
   * Returns the intervals of a model that was trained without validation. They refuse every
   * request.
   */
  static Intervals none() {
    return new Intervals(new double[0], new Width(1, null, 0, 0, 0), false, false);
  }

  static Intervals of(
      HeldOutRows heldOut, TypicalRows typical, @Nullable Predictor spread, LabelRange range) {
    double[] predicted = heldOut.each(heldOut::number);
    double[] usual =
        (typical.outputs().isEmpty()
                ? Arrays.stream(predicted)
                : typical.outputs().stream().mapToDouble(output -> output[0]))
            .sorted()
            .toArray();
    double origin = usual[usual.length / 100];
    double perLevel = inverse(Arrays.stream(usual).map(value -> Math.max(0, value - origin)));
    double perSpread =
        spread == null
            ? 0
            : inverse(typical.rows().stream().mapToDouble(x -> spread.predict(x)[0]));
    List<Example> rows = heldOut.sample().rows();
    IntFunction<double[]> terms =
        i ->
            new double[] {
              1,
              spread == null ? 0 : perSpread * spread.predict(rows.get(i).x())[0],
              perLevel * Math.max(0, predicted[i] - origin)
            };
    double[][] design = IntStream.range(0, rows.size()).mapToObj(terms).toArray(double[][]::new);
    double[] residuals = heldOut.each(i -> heldOut.label(i) - predicted[i]);
    double[] weights = weights(design, residuals, perSpread > 0 ? PRIOR : PRIOR_WITHOUT_SPREAD);
    return new Intervals(
        quantiles(
            heldOut.each(i -> residuals[i] / Blas.dot(design[i], weights)),
            heldOut.weights(),
            Math.min(Intervals.MOST_RATIOS, heldOut.sample().clusters())),
        new Width(
            weights[0],
            weights[1] > 0 ? spread : null,
            weights[1] * perSpread,
            origin,
            weights[2] * perLevel),
        range != LabelRange.ANY,
        range == LabelRange.SHARE);
  }

  /** Returns one over the mean of the values, or 0 if the mean is not positive. */
  private static double inverse(DoubleStream values) {
    double mean = values.average().orElse(0);
    return mean > 0 ? 1 / mean : 0;
  }

  /** Finds (a, b, c) by coordinate descent on the normal equations. */
  private static double[] weights(double[][] design, double[] residuals, double[] prior) {
    double perResidual = inverse(Arrays.stream(residuals).map(Math::abs));
    double[][] gram = new double[prior.length][prior.length];
    double[] right = Arrays.stream(prior).map(value -> PRIOR_ROWS * value).toArray();
    for (int j = 0; j < prior.length; j++) {
      gram[j][j] = PRIOR_ROWS;
      for (int i = 0; i < design.length; i++) {
        Blas.addScaled(gram[j], design[i][j], design[i], 0, prior.length);
        right[j] += design[i][j] * Math.abs(residuals[i]) * perResidual;
      }
    }
    double[] weights = prior.clone();
    for (int step = 0; step < SWEEPS * prior.length; step++) {
      int j = step % prior.length;
      weights[j] =
          Math.max(
              j == 0 ? LEAST_CONSTANT : 0,
              weights[j] + (right[j] - Blas.dot(gram[j], weights)) / gram[j][j]);
    }
    return weights;
  }

  /**
   * Returns {@code count} evenly spaced weighted quantiles. If the weights are equal and the count
   * is the number of values, these are simply the sorted values.
   */
  private static double[] quantiles(double[] values, double[] weights, int count) {
    int[] order =
        IntStream.range(0, values.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> values[i]))
            .mapToInt(Integer::intValue)
            .toArray();
    double total = Arrays.stream(weights).sum();
    double[] quantiles = new double[count];
    double passed = weights[order[0]];
    for (int k = 0, at = 0; k < count; k++) {
      while (at < order.length - 1 && passed < total * (k + 1) / (count + 1)) {
        passed += weights[order[++at]];
      }
      quantiles[k] = (float) values[order[at]];
    }
    return quantiles;
  }

  /**
   * Returns the intervals of the first held-out rows, which are a random sample, for the report's
   * plot. There are none if the labels are too few for the plotted level.
   */
  static List<Plots.Band> bands(Intervals intervals, HeldOutRows heldOut) {
    if (heldOut.task().hasClasses() || !intervals.supports(PLOTTED_LEVEL)) {
      return List.of();
    }
    Intervals.Bounds bounds = intervals.at(PLOTTED_LEVEL);
    double[] predicted = heldOut.each(heldOut::number);
    return IntStream.range(0, Math.min(PLOTTED_ROWS, predicted.length))
        .mapToObj(
            i -> {
              PredictionInterval interval =
                  bounds.around(heldOut.sample().rows().get(i).x(), predicted[i]);
              return new Plots.Band(
                  predicted[i], heldOut.label(i), interval.lower(), interval.upper());
            })
        .toList();
  }
}
