package coupledml.model.predictor;

import coupledml.math.RowVector;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Exact Shapley values of an additive regressor against a background.
 *
 * <p>Shapley values are linear in the function, so each term can be attributed separately. A column
 * gets the value of its own terms at the row x, minus their mean over the background rows b. Of a
 * pair's table T, the first column gets the mean of ½ [T(x₁, b₂) − T(b₁, b₂) + T(x₁, x₂) − T(b₁,
 * x₂)], and the second column likewise. The means are computed once, so a row costs about one
 * prediction.
 *
 * <p>A clipped function is additive only where the clipping has no effect. So a row is explained
 * here only if bounds show that no mix of its columns with a background row's is clipped.
 */
final class AdditiveShapley implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * A pair's table, with its means over the background rows.
   *
   * @param firstBins the bin of each background row on the first side
   * @param meansByFirst for each bin of the first side, the mean of T(bin, b₂)
   * @param mean the mean of T(b₁, b₂)
   */
  private record Pair(
      PairTable table,
      int[] firstBins,
      int[] secondBins,
      double[] meansByFirst,
      double[] meansBySecond,
      double mean)
      implements Serializable {

    static Pair of(PairTable table, List<RowVector> background) {
      int[] firstBins = background.stream().mapToInt(table.first()::bin).toArray();
      int[] secondBins = background.stream().mapToInt(table.second()::bin).toArray();
      double[] byFirst = new double[table.first().bins()];
      double[] bySecond = new double[table.second().bins()];
      Arrays.setAll(
          byFirst,
          i -> Arrays.stream(secondBins).mapToDouble(j -> table.at(i, j)).average().orElseThrow());
      Arrays.setAll(
          bySecond,
          j -> Arrays.stream(firstBins).mapToDouble(i -> table.at(i, j)).average().orElseThrow());
      double mean = background.stream().mapToDouble(table::value).average().orElseThrow();
      return new Pair(table, firstBins, secondBins, byFirst, bySecond, mean);
    }

    /**
     * Returns the minimum of sign × T over the four ways to take each side's bin from the explained
     * row or from background row {@code b}.
     */
    double least(int sign, int first, int second, int b) {
      return Math.min(
          Math.min(sign * table.at(first, second), sign * table.at(first, secondBins[b])),
          Math.min(
              sign * table.at(firstBins[b], second), sign * table.at(firstBins[b], secondBins[b])));
    }
  }

  private final AdditivePredictor f;
  private final @Nullable ClippedPredictor clipping;
  private final int[] columnOf;
  private final double[] means;
  private final List<Pair> pairs;

  // For each column, the minimum and maximum of its terms over the background rows.
  private final double[] leastTerms;
  private final double[] mostTerms;

  // Bounds of the sum of all pairs, for any row.
  private final double leastOfPairs;
  private final double mostOfPairs;

  /**
   * Each background row's {@link #ownTerms}. They are sparse, because each entry of a wide vector
   * may count as a column.
   */
  private final List<RowVector> backgroundTerms;

  private AdditiveShapley(
      AdditivePredictor f,
      @Nullable ClippedPredictor clipping,
      int[] columnOf,
      List<RowVector> background) {
    this.f = f;
    this.clipping = clipping;
    this.columnOf = columnOf;
    this.pairs = f.pairs().stream().map(table -> Pair.of(table, background)).toList();
    this.backgroundTerms = background.stream().map(row -> sparse(ownTerms(row))).toList();
    this.leastOfPairs =
        f.pairs().stream()
            .mapToDouble(table -> Arrays.stream(table.values()).min().orElseThrow())
            .sum();
    this.mostOfPairs =
        f.pairs().stream()
            .mapToDouble(table -> Arrays.stream(table.values()).max().orElseThrow())
            .sum();
    this.means = new double[columns()];
    this.leastTerms = new double[columns()];
    this.mostTerms = new double[columns()];
    for (RowVector terms : backgroundTerms) {
      for (int k = 0; k < terms.stored(); k++) {
        int column = terms.indexAt(k);
        means[column] += terms.values()[k] / background.size();
        leastTerms[column] = Math.min(leastTerms[column], terms.values()[k]);
        mostTerms[column] = Math.max(mostTerms[column], terms.values()[k]);
      }
    }
  }

  /**
   * Null unless the model is an additive regressor whose pairs each read two columns at most.
   *
   * @param starts each column's first feature, and then the number of features
   */
  static @Nullable AdditiveShapley of(Predictor model, List<RowVector> background, int[] starts) {
    ClippedPredictor clipping = model instanceof ClippedPredictor clipped ? clipped : null;
    Predictor inner = clipping == null ? model : clipping.inner();
    if (!(inner instanceof AdditivePredictor f)) {
      return null;
    }
    int[] columnOf = new int[f.inputSize()];
    for (int column = 0; column < starts.length - 1; column++) {
      Arrays.fill(columnOf, starts[column], starts[column + 1], column);
    }
    for (PairTable pair : f.pairs()) {
      if (!readsOneColumn(pair.first(), columnOf) || !readsOneColumn(pair.second(), columnOf)) {
        return null;
      }
    }
    return new AdditiveShapley(f, clipping, columnOf, background);
  }

  /**
   * Returns whether all of a side's indicators belong to one column. They do not if each entry of a
   * vector is explained separately.
   */
  private static boolean readsOneColumn(PairTable.Side side, int[] columnOf) {
    return Arrays.stream(side.indicators())
        .allMatch(feature -> columnOf[feature] == columnOf[side.input().slot()]);
  }

  boolean isClipped() {
    return clipping != null;
  }

  private boolean mayBeClipped(RowVector x, double[] terms) {
    if (clipping == null) {
      return false;
    }
    Double ceiling = clipping.ceiling();
    // These looser bounds need no pass over the background, and settle most rows.
    double low = f.intercept() + leastOfPairs;
    double high = f.intercept() + mostOfPairs;
    for (int column = 0; column < terms.length; column++) {
      low += Math.min(terms[column], leastTerms[column]);
      high += Math.max(terms[column], mostTerms[column]);
    }
    return (low < clipping.floor() && lowerBound(1, x, terms) < clipping.floor())
        || (ceiling != null && high > ceiling && -lowerBound(-1, x, terms) > ceiling);
  }

  /** Each column's contribution, or null if the clipping may change them. */
  double @Nullable [] contributions(RowVector x) {
    double[] values = ownTerms(x);
    if (mayBeClipped(x, values)) {
      return null;
    }
    Arrays.setAll(values, column -> values[column] - means[column]);
    for (Pair pair : pairs) {
      PairTable table = pair.table();
      int first = table.first().bin(x);
      int second = table.second().bin(x);
      double total = table.at(first, second) - pair.mean();
      double lead = pair.meansByFirst()[first] - pair.meansBySecond()[second];
      values[columnOf[table.first().input().slot()]] += (total + lead) / 2;
      values[columnOf[table.second().input().slot()]] += (total - lead) / 2;
    }
    return values;
  }

  /**
   * Returns a lower bound on sign × f over all rows that mix the columns of {@code x} with those of
   * a background row. Each term is minimised separately.
   */
  private double lowerBound(int sign, RowVector x, double[] terms) {
    // Start with the bound for a background row whose terms are all 0. The loop corrects it for the
    // non-zero terms.
    double againstZeros = sign * f.intercept();
    for (double term : terms) {
      againstZeros += Math.min(sign * term, 0);
    }
    double[] bounds = new double[backgroundTerms.size()];
    for (int b = 0; b < bounds.length; b++) {
      RowVector others = backgroundTerms.get(b);
      bounds[b] = againstZeros;
      for (int k = 0; k < others.stored(); k++) {
        double term = sign * terms[others.indexAt(k)];
        bounds[b] += Math.min(term, sign * others.values()[k]) - Math.min(term, 0);
      }
    }
    for (Pair pair : pairs) {
      int first = pair.table().first().bin(x);
      int second = pair.table().second().bin(x);
      for (int b = 0; b < bounds.length; b++) {
        bounds[b] += pair.least(sign, first, second, b);
      }
    }
    return Arrays.stream(bounds).min().orElseThrow();
  }

  /** For each column, the sum of its curves and linear terms. */
  private double[] ownTerms(RowVector row) {
    double[] sums = new double[columns()];
    for (Curve curve : f.curves()) {
      sums[columnOf[curve.input().slot()]] += curve.value(row);
    }
    for (LinearTerm term : f.linearTerms()) {
      int end = row.storedBefore(term.from() + term.weights().length);
      for (int k = row.storedBefore(term.from()); k < end; k++) {
        int feature = row.indexAt(k);
        sums[columnOf[feature]] += row.values()[k] * term.weights()[feature - term.from()];
      }
    }
    return sums;
  }

  private int columns() {
    return columnOf[columnOf.length - 1] + 1;
  }

  private static RowVector sparse(double[] values) {
    int[] stored = IntStream.range(0, values.length).filter(j -> values[j] != 0).toArray();
    return new RowVector(
        values.length, stored, Arrays.stream(stored).mapToDouble(j -> values[j]).toArray());
  }
}
