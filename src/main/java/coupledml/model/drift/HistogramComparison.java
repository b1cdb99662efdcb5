package coupledml.model.drift;

import coupledml.math.FisherExact;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Compares the new rows' counts with one histogram of the reference.
 *
 * <p>Whenever a distribution changes, some bins gain rows, so only rises are tested. So where a
 * reference count is known only roughly, it can be overstated without causing a false alarm.
 */
final class HistogramComparison {
  private final Histogram reference;
  private final long[] counts;
  private final long rows;

  /** A set of bins, with its share of the reference rows and of the new rows. */
  record Rise(Histogram histogram, BitSet bins, double before, double now) {
    double size() {
      return now - before;
    }

    boolean isOfUnlistedCategories() {
      return bins.nextSetBit(0) == histogram.unlistedBin();
    }
  }

  HistogramComparison(Histogram reference, long[] counts) {
    this.reference = reference;
    this.counts = counts;
    this.rows = Arrays.stream(counts).sum();
  }

  Histogram reference() {
    return reference;
  }

  /** The same comparison with only two bins: the values that are present, and the missing ones. */
  HistogramComparison ofMissingValues() {
    int missingBefore = reference.counts()[reference.missingBin()];
    long missing = counts[reference.missingBin()];
    return new HistogramComparison(
        new Histogram(
            reference.column(),
            reference.kind(),
            reference.from(),
            reference.to(),
            reference.indicator(),
            reference.countsMissing(),
            reference.candidates(),
            reference.rows(),
            new double[0],
            new int[] {reference.rows() - missingBefore, missingBefore, 0}),
        new long[] {rows - missing, missing, 0});
  }

  /** The total variation distance; 0 without new rows. */
  double distance() {
    return rows == 0 ? 0 : rise(risenBins()).size();
  }

  /**
   * The largest significant rise of at least {@code minRise}. A range of bins is preferred to a
   * scattered set, since it is easier to describe.
   *
   * @param level the chance of finding any rise in unchanged rows
   */
  Optional<Rise> significantRise(double minRise, double level) {
    if (distance() < minRise) {
      return Optional.empty();
    }
    // Bonferroni correction: half of the level is divided among the ranges, and half among all
    // other sets of bins.
    List<BitSet> ranges = ranges();
    return ranges.stream()
        .map(this::rise)
        .filter(rise -> rise.size() >= minRise && pValue(rise) < level / 2 / ranges.size())
        .max(Comparator.comparingDouble(Rise::size))
        .or(
            () ->
                Optional.of(rise(risenBins()))
                    .filter(rise -> pValue(rise) < level / 2 / Math.pow(2, counts.length)));
  }

  /** Each bin alone, and each run of neighbouring bins if they have an order. */
  private List<BitSet> ranges() {
    List<BitSet> ranges = new ArrayList<>();
    for (int first = 0; first < counts.length; first++) {
      int end = reference.isOrdered() ? Math.max(first + 1, reference.missingBin()) : first + 1;
      for (int last = first; last < end; last++) {
        BitSet range = new BitSet();
        range.set(first, last + 1);
        ranges.add(range);
      }
    }
    return ranges;
  }

  private BitSet risenBins() {
    BitSet bins = new BitSet();
    IntStream.range(0, counts.length)
        .filter(bin -> (double) counts[bin] / rows > (double) before(bin) / reference.rows())
        .forEach(bins::set);
    return bins;
  }

  private Rise rise(BitSet bins) {
    double before = (double) bins.stream().map(this::before).sum() / reference.rows();
    return new Rise(reference, bins, before, (double) now(bins) / rows);
  }

  private double pValue(Rise rise) {
    // A count that is stored as 0 may have been as high as MIN_ROWS - 1.
    int before =
        rise.bins().stream().map(bin -> Math.max(Histogram.MIN_ROWS - 1, before(bin))).sum();
    return FisherExact.pValueOfRise(before, reference.rows(), now(rise.bins()), rows);
  }

  private int before(int bin) {
    return reference.counts()[bin];
  }

  private long now(BitSet bins) {
    return bins.stream().mapToLong(bin -> counts[bin]).sum();
  }
}
