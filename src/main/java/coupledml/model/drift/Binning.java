package coupledml.model.drift;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/** Chooses the edges of bins that hold about equally many rows. */
final class Binning {
  private Binning() {}

  /**
   * Returns the edges of about {@code bins} bins. No edge equals a value of the data. A value that
   * is frequent enough to fill a bin gets its own, unless that would leave too few rows in the bin
   * next to it.
   *
   * @param sorted finite values in ascending order
   */
  static double[] edges(double[] sorted, int bins) {
    int rows = sorted.length;
    int wanted = Math.max(Histogram.MIN_ROWS, (rows + bins - 1) / bins);
    DoubleStream.Builder edges = DoubleStream.builder();
    int binStart = 0;
    boolean previousFillsBin = false;
    for (int start = 0, end = 0; start < rows; start = end) {
      while (end < rows && sorted[end] == sorted[start]) {
        end++;
      }
      boolean fillsBin = end - start >= wanted;
      boolean cuts =
          fillsBin
              ? start - binStart >= Histogram.MIN_ROWS || binStart == 0
              : previousFillsBin
                  || (start - binStart >= wanted && rows - start >= Histogram.MIN_ROWS);
      if (cuts && start > 0) {
        edges.add(between(sorted[start - 1], sorted[start]));
        binStart = start;
      }
      previousFillsBin = fillsBin;
    }
    double[] found = edges.build().distinct().toArray();
    if (found.length == 0 && previousFillsBin) {
      // All values are equal. Put an empty bin on each side, so that any other value shows as
      // drift.
      double value = sorted[rows - 1];
      double step = Math.max(1, Math.abs(value));
      return new double[] {between(value - step, value), between(value, value + step)};
    }
    return found;
  }

  /** The sorted values that are neither NaN nor infinite. */
  static double[] sortedFinite(double[] values) {
    double[] finite = Arrays.stream(values).filter(Double::isFinite).toArray();
    Arrays.sort(finite);
    return finite;
  }

  /**
   * Returns the number with the fewest digits in the middle half of the range from {@code low} to
   * {@code high}.
   */
  private static double between(double low, double high) {
    double middle = low / 2 + high / 2;
    double reach = high / 4 - low / 4;
    BigDecimal exact = new BigDecimal(middle);
    int coarsest = reach > 0 ? (int) -Math.ceil(Math.log10(reach)) - 1 : 0;
    for (int scale = coarsest; scale <= coarsest + 2; scale++) {
      double rounded = exact.setScale(scale, RoundingMode.HALF_EVEN).doubleValue();
      if (Math.abs(rounded - middle) <= reach) {
        return rounded;
      }
    }
    return middle;
  }
}
