package coupledml.engine.stack;

import coupledml.engine.data.Example;
import coupledml.math.Blas;
import coupledml.model.predictor.ExponentialPredictor;
import coupledml.model.predictor.Predictor;
import java.util.Arrays;
import java.util.List;

/**
 * Transforms a skewed label to log(y + mean/4). The effects of the columns are often additive on
 * that scale.
 */
public record LogScale(double shift) {
  /** The suffix for the name of a model that is fitted to the logarithm. */
  static final String SUFFIX = " (log of the label)";

  private static final double SHIFT = 0.25;

  /**
   * A label is skewed if its 95th percentile is more than this many times as far from the median as
   * its 5th percentile is.
   */
  private static final double LEAST_SKEW = 1.5;

  private static final double TAIL = 0.05;

  /**
   * Predictions are capped, and on the log scale the cap lies at least this far above the largest
   * target. On the original scale that is a factor of about 1.65.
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

  /** Transforms the targets. A teacher may predict a negative value, which is treated as zero. */
  public Instances apply(Instances data) {
    double[] logs =
        Arrays.stream(data.targets()[0]).map(y -> Math.log(Math.max(0, y) + shift)).toArray();
    return data.withTargets(new double[][] {logs}, data.weights());
  }

  /**
   * Converts a model of the logarithm into a model of the original targets. Exponentiating alone
   * underestimates the mean, so the result is rescaled to match the targets' mean.
   */
  public Predictor inverse(Predictor ofLogs, Instances data) {
    // The ceiling is saved with the model. It is rounded so that it does not reveal the largest
    // label.
    double ceiling =
        Math.ceil(Blas.max(apply(data).targets()[0]) / CEILING_STEP) * CEILING_STEP + HEADROOM;
    Predictor plain = new ExponentialPredictor(ofLogs, ceiling, 1, 0);
    double predicted = data.mean(0) - data.residuals(plain).mean(0);
    return new ExponentialPredictor(ofLogs, ceiling, (data.mean(0) + shift) / predicted, shift);
  }
}
