package coupledml.engine.stack;

import coupledml.engine.data.Example;
import coupledml.math.Blas;
import coupledml.model.predictor.ExponentialPredictor;
import coupledml.model.predictor.Predictor;
import java.util.Arrays;
import java.util.List;

/** Fits skewed labels as log(y + mean/4), on which their effects often add up. */
public record LogScale(double shift) {
  /** Follows the name of a model of the logarithm. */
  static final String SUFFIX = " of the log";

  private static final double SHIFT = 0.25;

  /** How many times farther the high labels must lie from the median than the low ones. */
  private static final double LEAST_SKEW = 1.5;

  private static final double TAIL = 0.05;

  /**
   * A prediction may pass the largest target by at least this much on the log scale, which is 1.65
   * times.
   */
  private static final double HEADROOM = 0.5;

  private static final double CEILING_STEP = 0.25;

  /** Whether labels, none of them negative, have a long right tail. */
  public static boolean suits(List<Example> labeled) {
    double[] labels = labeled.stream().mapToDouble(Example::label).sorted().toArray();
    int tail = (int) (TAIL * labels.length);
    double median = labels[labels.length / 2];
    return labels[0] >= 0
        && Arrays.stream(labels).distinct().count() > 2
        && labels[labels.length - 1 - tail] - median > LEAST_SKEW * (median - labels[tail]);
  }

  public static LogScale of(Instances data) {
    return new LogScale(data.mean(0) > 0 ? SHIFT * data.mean(0) : 1);
  }

  /** A teacher's target below zero counts as zero. */
  public Instances apply(Instances data) {
    double[] logs =
        Arrays.stream(data.targets()[0]).map(y -> Math.log(Math.max(0, y) + shift)).toArray();
    return data.withTargets(new double[][] {logs}, data.weights());
  }

  /** A model of the logs as one of the targets, scaled to their mean, which exp would miss. */
  public Predictor inverse(Predictor ofLogs, Instances data) {
    // The ceiling is saved with the model, and unrounded it would give the largest label away.
    double ceiling =
        Math.ceil(Blas.max(apply(data).targets()[0]) / CEILING_STEP) * CEILING_STEP + HEADROOM;
    Predictor plain = new ExponentialPredictor(ofLogs, ceiling, 1, 0);
    double predicted = data.mean(0) - data.residuals(plain).mean(0);
    return new ExponentialPredictor(ofLogs, ceiling, (data.mean(0) + shift) / predicted, shift);
  }
}
