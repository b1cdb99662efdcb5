package coupledml.engine.additive;

import static coupledml.math.MicroClusters.MIN_ROWS;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Places knots and bin edges near the quantiles of one input. They are round numbers, because
 * people read them, and each bin holds at least five rows.
 */
final class Quantiles {
  /**
   * The first knot is a round number in the range of the lowest 0.2% of the values, and the last
   * knot likewise among the highest.
   */
  private static final double TAIL = 0.002;

  /** The positions [from, to) in the sorted values. */
  private record Bin(int from, int to) {
    int size() {
      return to - from;
    }
  }

  private final double[] sorted;

  Quantiles(double[] values) {
    // Adding zero turns -0.0 into 0.0, so that the two count as one value.
    this.sorted = Arrays.stream(values).map(value -> value + 0.0).sorted().toArray();
  }

  /**
   * Returns one knot in each of at most {@code mostBins} bins, and one near each end. The result is
   * empty if the values fill only one bin, since they cannot define a curve.
   */
  double[] knots(int mostBins) {
    List<Bin> bins = bins(mostBins);
    if (bins.size() < 2) {
      return new double[0];
    }
    int last = sorted.length - 1;
    int tail = (int) (TAIL * sorted.length) + 1;
    DoubleStream.Builder knots = DoubleStream.builder();
    for (Bin bin : bins) {
      int quarter = bin.size() / 4;
      knots.add(roundest(sorted[bin.from + quarter], sorted[bin.to - 1 - quarter]));
    }
    double[] inner = knots.build().toArray();
    // Add an end knot only if the segment that it creates holds enough rows.
    DoubleStream first =
        sorted[tail + MIN_ROWS - 1] < inner[0]
            ? DoubleStream.of(roundest(sorted[0], sorted[tail]))
            : DoubleStream.empty();
    DoubleStream end =
        sorted[last - tail - MIN_ROWS + 1] > inner[inner.length - 1]
            ? DoubleStream.of(roundest(sorted[last - tail], sorted[last]))
            : DoubleStream.empty();
    return DoubleStream.concat(first, DoubleStream.concat(Arrays.stream(inner), end)).toArray();
  }

  /**
   * Returns the edges between at most {@code mostBins} bins. A value equal to an edge belongs to
   * the bin below.
   */
  double[] edges(int mostBins) {
    List<Bin> bins = bins(mostBins);
    double[] edges = new double[Math.max(0, bins.size() - 1)];
    for (int b = 0; b < edges.length; b++) {
      int slack = (Math.min(bins.get(b).size(), bins.get(b + 1).size()) - MIN_ROWS) / 8;
      int boundary = bins.get(b).to;
      edges[b] = roundest(sorted[boundary - 1 - slack], Math.nextDown(sorted[boundary + slack]));
    }
    return edges;
  }

  /**
   * Divides the values into bins. Equal values are never separated. A value that is frequent enough
   * to fill a bin, as zero often is, gets a bin of its own.
   */
  private List<Bin> bins(int most) {
    List<Bin> runs = runs();
    int usual = Math.max(MIN_ROWS, sorted.length / most);
    int common = (int) runs.stream().filter(run -> run.size() >= usual).count();
    int otherRows = runs.stream().mapToInt(Bin::size).filter(size -> size < usual).sum();
    int wanted =
        runs.size() <= most
            ? MIN_ROWS
            : Math.max(MIN_ROWS, (int) Math.ceil(otherRows / Math.max(1.0, most - common)));
    List<Bin> bins = new ArrayList<>();
    int from = 0;
    for (int r = 0; r < runs.size(); r++) {
      int to = runs.get(r).to;
      boolean beforeCommon = r + 1 < runs.size() && runs.get(r + 1).size() >= usual;
      boolean full = to - from >= (beforeCommon ? MIN_ROWS : Math.min(usual, wanted));
      if (to == sorted.length || (full && sorted.length - to >= MIN_ROWS)) {
        bins.add(new Bin(from, to));
        from = to;
      }
    }
    return bins;
  }

  private List<Bin> runs() {
    List<Bin> runs = new ArrayList<>();
    for (int from = 0, to = 1; to <= sorted.length; to++) {
      if (to == sorted.length || sorted[to] > sorted[from]) {
        runs.add(new Bin(from, to));
        from = to;
      }
    }
    return runs;
  }

  /** A number from {@code low} to {@code high} with as few significant digits as possible. */
  static double roundest(double low, double high) {
    if (low <= 0 && high >= 0) {
      return 0;
    }
    BigDecimal middle = new BigDecimal(low / 2 + high / 2);
    for (int digits = 1; digits <= 17; digits++) {
      double rounded = middle.round(new MathContext(digits, RoundingMode.HALF_EVEN)).doubleValue();
      if (rounded >= low && rounded <= high) {
        return rounded;
      }
    }
    return low;
  }
}
