package coupledml.engine.training;

import static coupledml.math.MicroClusters.MIN_ROWS;

import coupledml.model.encoding.TimestampColumn;
import coupledml.model.report.Shape;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Makes the histogram that the report draws under a curve. It is saved with the model, so it must
 * reveal no row: the edges depend only on the curve's knots, and a bin of fewer than five rows gets
 * a count of 0.
 */
final class ShapeHistogram {
  private static final int BINS = 24;
  private static final int MONTHS = 12;
  private static final int WEEKDAYS = 7;
  private static final double YEAR = TimestampColumn.Cycle.SEASON.days();

  /**
   * The axis is logarithmic if half of the knots would be crowded into this fraction of a linear
   * one.
   */
  private static final double CROWDED = 0.08;

  /**
   * Rounding can put a time on the full hour just below its bin's edge, so values get this fraction
   * of a bin as slack.
   */
  private static final double ROUNDING = 1e-6;

  private ShapeHistogram() {}

  /** Counts the values, except for those beyond the outer edges. */
  static Shape.Histogram of(Shape.Input input, double[] values) {
    double first = input.points().get(0);
    double last = input.points().get(input.points().size() - 1);
    double middle = input.points().get(input.points().size() / 2);
    boolean logarithmic =
        input.scale() == Shape.Scale.NUMBER
            && first > 0
            && last > 10 * first
            && middle - first < CROWDED * (last - first);
    double[] edges =
        switch (input.scale()) {
          case HOUR -> evenEdges(0, 1, BINS);
          case WEEKDAY -> evenEdges(-0.5, 1, WEEKDAYS);
          case DAY_OF_YEAR -> evenEdges(0, YEAR / MONTHS, MONTHS);
          default -> logarithmic ? geometricEdges(first, last) : linearEdges(first, last, values);
        };
    int[] counts = new int[edges.length - 1];
    double slack = ROUNDING * (edges[1] - edges[0]);
    for (double value : values) {
      int found = Arrays.binarySearch(edges, value + slack);
      int bin = found >= 0 ? found : -found - 2;
      if (bin >= 0 && value - slack <= edges[counts.length]) {
        counts[Math.min(bin, counts.length - 1)]++;
      }
    }
    return new Shape.Histogram(
        Arrays.stream(edges).boxed().toList(),
        Arrays.stream(counts).mapToObj(count -> count < MIN_ROWS ? 0 : count).toList(),
        logarithmic);
  }

  /**
   * Returns evenly spaced edges. If the values are whole numbers, each bin spans equally many of
   * them, or the histogram would look like a comb.
   */
  private static double[] linearEdges(double first, double last, double[] values) {
    if (Arrays.stream(values).anyMatch(value -> value != Math.rint(value))) {
      return evenEdges(first, (last - first) / BINS, BINS);
    }
    double span = Math.ceil(last) - Math.floor(first) + 1;
    double width = Math.ceil(span / BINS);
    return evenEdges(Math.floor(first) - 0.5, width, (int) Math.ceil(span / width));
  }

  private static double[] geometricEdges(double first, double last) {
    return Arrays.stream(evenEdges(0, 1.0 / BINS, BINS))
        .map(share -> first * StrictMath.pow(last / first, share))
        .toArray();
  }

  private static double[] evenEdges(double from, double width, int bins) {
    return IntStream.rangeClosed(0, bins).mapToDouble(bin -> from + bin * width).toArray();
  }
}
