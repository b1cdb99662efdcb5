package coupledml.model.predictor;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.FrontEnd;
import coupledml.Option;
import coupledml.math.RowVector;
import coupledml.model.PredictionInterval;
import coupledml.model.encoding.Numbers;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Conformal prediction intervals. Each bound is the prediction plus the row's {@link Width} times a
 * quantile of the held-out ratios.
 *
 * @param ratios the held-out residuals divided by their widths, in ascending order; empty if
 *     validation was skipped
 * @param nonNegative whether no label was negative, in which case bounds are clipped at 0
 * @param atMostOne whether the labels were proportions, in which case bounds are clipped at 1
 */
public record Intervals(double[] ratios, Width width, boolean nonNegative, boolean atMostOne)
    implements Serializable {
  /** The most ratios that are stored. This many support levels up to 0.999. */
  public static final int MOST_RATIOS = 2000;

  /**
   * Each tail's quantile depends on only a few residuals, so it is shrunk by this share toward the
   * symmetric quantile of the absolute residuals.
   */
  private static final double SYMMETRY = 0.25;

  /**
   * The intervals at one level. {@code below} and {@code above} are the offsets of the bounds from
   * the prediction, in units of the row's width.
   */
  public record Bounds(Width width, double below, double above, double floor, double ceiling)
      implements Serializable {

    /** Returns the interval of a row that {@link Deployment#checked} has returned. */
    public PredictionInterval around(RowVector x, double prediction) {
      double unit = width.at(x, prediction);
      return new PredictionInterval(
          clipped(prediction + below * unit), clipped(prediction + above * unit));
    }

    private double clipped(double bound) {
      return Math.min(ceiling, Math.max(floor, bound));
    }
  }

  public static void requireLevel(Finding name, double level) {
    if (!(level > 0 && level < 1)) {
      throw BadInputException.of(
          "%s must lie between 0 and 1, as in 0.9, but is %s.", name, Numbers.format(level));
    }
  }

  /** How many ratios may lie beyond each bound, plus one. */
  private int rank(double level) {
    return (int) ((ratios.length + 1) * (1 - level) / 2 + 1e-9);
  }

  public boolean supports(double level) {
    return rank(level) >= 1;
  }

  public Bounds at(double level) {
    requireLevel(Finding.text("The level of an interval"), level);
    if (ratios.length == 0) {
      throw BadInputException.of(
          "Intervals come from held-out labels, and this model was trained without validation."
              + " Train it again with at least two folds (%s).",
          Finding.of("%s, numFolds", Option.FOLDS)
              .onlyFor(FrontEnd.COMMAND_LINE, Finding.of("%s", Option.FOLDS)));
    } else if (!supports(level)) {
      double most = Math.floor(1000.0 * (ratios.length - 1) / (ratios.length + 1)) / 1000;
      throw new BadInputException(
          "An interval at the level "
              + Numbers.format(level)
              + " needs "
              + (long) Math.ceil(2 / (1 - level) - 1 - 1e-6)
              + " held-out labels or groups, and the model holds "
              + ratios.length
              + ". Ask for a level of at most "
              + Numbers.format(most)
              + (ratios.length < MOST_RATIOS ? ", or train with more labels." : "."));
    }
    int rank = rank(level);
    double size =
        Arrays.stream(ratios)
            .map(Math::abs)
            .sorted()
            .toArray()[
            Math.max(0, ratios.length - (int) ((ratios.length + 1) * (1 - level) + 1e-9))];
    double below = (1 - SYMMETRY) * ratios[rank - 1] - SYMMETRY * size;
    double above = (1 - SYMMETRY) * ratios[ratios.length - rank] + SYMMETRY * size;
    // Always include the prediction itself, since an interval without it would confuse users.
    return new Bounds(
        width,
        Math.min(0, below),
        Math.max(0, above),
        nonNegative ? 0 : Double.NEGATIVE_INFINITY,
        atMostOne ? 1 : Double.POSITIVE_INFINITY);
  }
}
