package coupledml.engine.verdict;

import coupledml.engine.evaluation.ClusteredMean;
import coupledml.engine.evaluation.ConfidenceIntervals;
import coupledml.model.Summary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The points of the report's plot of held-out predictions against labels: single rows for a numeric
 * label, and calibration bins for classes.
 *
 * <p>The bins start with equal numbers of rows. Their number grows as the cube root of the count of
 * the rarer outcome, which balances a bin's noise against its width. Two neighbouring bins are then
 * merged if their mean predictions differ by no more than one standard error of the observed share.
 * A constant model therefore gets one bin, although each fold predicts a slightly different
 * constant.
 */
public final class Calibration {
  private static final int PLOTTED_ROWS = 400;
  private static final int MOST_BINS = 10;

  /**
   * The fewest rows in a bin. An average bin must also hold this many rows of the rarer outcome.
   */
  private static final int FEWEST_ROWS = 5;

  private final HeldOutRows rows;

  /** The rows with a positive weight, by ascending probability. A bin is a range of this array. */
  private final int[] order;

  private Calibration(HeldOutRows rows) {
    this.rows = rows;
    this.order =
        IntStream.range(0, rows.weights().length)
            .filter(i -> rows.weights()[i] > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(this::probability))
            .mapToInt(Integer::intValue)
            .toArray();
  }

  /**
   * Returns the plot's points. For a numeric label these are the first rows, which are a random
   * sample because the rows are in hash order.
   */
  public static List<Summary.Observation> of(HeldOutRows rows) {
    return rows.task().hasClasses()
        ? new Calibration(rows).bins()
        : IntStream.range(0, Math.min(PLOTTED_ROWS, rows.weights().length))
            .mapToObj(i -> new Summary.Observation(rows.number(i), rows.label(i), 1))
            .toList();
  }

  /**
   * Returns the class whose probability is plotted. With two classes it is the positive class, and
   * with more it is the class that is predicted for the row.
   */
  private int plottedClass(int row) {
    return rows.task().isBinary() ? 1 : rows.decision(row);
  }

  private double probability(int row) {
    return rows.probability(row, plottedClass(row));
  }

  private boolean occurred(int row) {
    return rows.label(row) == plottedClass(row);
  }

  private List<Summary.Observation> bins() {
    if (order.length < FEWEST_ROWS) {
      return List.of();
    }
    int count = initialBins();
    List<Integer> edges = new ArrayList<>();
    for (int k = 0; k <= count; k++) {
      edges.add(k * order.length / count);
    }
    while (edges.size() > 2) {
      int weakest =
          IntStream.range(1, edges.size() - 1)
              .boxed()
              .min(Comparator.comparingDouble(k -> separation(edges, k)))
              .orElseThrow();
      if (separation(edges, weakest) > 1) {
        break;
      }
      edges.remove(weakest);
    }
    return IntStream.range(1, edges.size())
        .mapToObj(k -> observation(bin(edges.get(k - 1), edges.get(k))))
        .toList();
  }

  private int initialBins() {
    long occurrences = Arrays.stream(order).filter(this::occurred).count();
    double groupsPerRow = predicted(rows).effectiveGroups() / order.length;
    long rarer = Math.round(Math.min(occurrences, order.length - occurrences) * groupsPerRow);
    double bins = Math.min(Math.cbrt(2.0 * rarer), (double) rarer / FEWEST_ROWS);
    return (int) Math.max(1, Math.min(MOST_BINS, bins));
  }

  /**
   * Returns the difference between the mean predictions of the two bins that meet at an edge. The
   * unit is the standard error that the observed share would have if the bins were merged.
   */
  private double separation(List<Integer> edges, int edge) {
    int from = edges.get(edge - 1);
    int middle = edges.get(edge);
    int to = edges.get(edge + 1);
    double difference = predicted(bin(middle, to)).mean() - predicted(bin(from, middle)).mean();
    ClusteredMean both = predicted(bin(from, to));
    double variance = both.mean() * (1 - both.mean()) / both.effectiveGroups();
    return variance > 0 ? difference / Math.sqrt(variance) : 0;
  }

  private HeldOutRows bin(int from, int to) {
    boolean[] inside = new boolean[rows.weights().length];
    Arrays.stream(order, from, to).forEach(i -> inside[i] = true);
    return rows.only(i -> inside[i]);
  }

  private ClusteredMean predicted(HeldOutRows bin) {
    return bin.mean(this::probability);
  }

  private Summary.Observation observation(HeldOutRows bin) {
    // The predictions are treated as fixed here, so a bin's labels are independent draws and their
    // variance does not have to be inflated for cross-validation.
    Summary.Estimate observed =
        ConfidenceIntervals.NEW_ROWS.share(
            bin.mean(i -> occurred(i) ? 1 : 0), bin.only(this::occurred).size(), bin.size());
    return new Summary.Observation(
        predicted(bin).mean(), observed.estimate(), bin.size(), observed.low(), observed.high());
  }
}
