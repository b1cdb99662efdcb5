package coupledml.engine.tree;

import static java.util.Objects.requireNonNull;

import coupledml.math.MicroClusters;
import coupledml.model.predictor.Tree;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Grows trees for boosting, leaf-wise: it always splits the leaf with the highest gain, up to a
 * maximum number of leaves. Only the smaller child's histogram is built from rows, and the other is
 * found by subtraction. This class is not thread-safe.
 */
final class LeafwiseGrower {
  private final PackedBins bins;
  private final boolean[] synthetic;
  private final Booster.Settings settings;
  private final Histogram[] histograms;
  private final int[] rows;
  private final long[] values;
  private final int[] spareRows;
  private final long[] spareValues;
  private int size;
  private double gradientUnit;
  private double curvatureUnit;

  /**
   * A leaf that holds the rows at [from, to), whose packed values add up to {@code sum}. Once the
   * leaf can no longer be split, its histogram and split are not kept up to date.
   */
  private record Leaf(
      int node, int from, int to, long sum, Histogram histogram, Histogram.@Nullable Split split) {
    Leaf withoutSplit() {
      return new Leaf(node, from, to, sum, histogram, null);
    }
  }

  LeafwiseGrower(PackedBins bins, boolean[] synthetic, Booster.Settings settings) {
    int capacity = bins.columns()[0].length;
    this.bins = bins;
    this.synthetic = synthetic;
    this.settings = settings;
    this.histograms =
        Stream.generate(() -> new Histogram(bins))
            .limit(settings.leaves())
            .toArray(Histogram[]::new);
    this.rows = new int[capacity];
    this.values = new long[capacity];
    this.spareRows = new int[capacity];
    this.spareValues = new long[capacity];
  }

  /**
   * Loads the rows for the next tree. Their gradients and curvatures are converted to the finest
   * fixed-point units in which the sums cannot overflow.
   */
  void load(int[] chosen, int count, double[] gradients, double[] curvatures) {
    double absolute = 0;
    double curvature = 0;
    for (int i = 0; i < count; i++) {
      absolute += Math.abs(gradients[chosen[i]]);
      curvature += curvatures[chosen[i]];
    }
    size = count;
    gradientUnit = Math.max(absolute, 1e-280) / (1L << (Long.SIZE - Histogram.CURVATURE_BITS - 2));
    curvatureUnit = Math.max(curvature, 1e-280) / (Integer.MAX_VALUE - 2.0 * count);
    double perGradient = 1 / gradientUnit;
    double perCurvature = 1 / curvatureUnit;
    for (int i = 0; i < count; i++) {
      rows[i] = chosen[i];
      // Curvatures round up, so that a bin with a row is never taken for empty.
      values[i] =
          ((long) (gradients[chosen[i]] * perGradient) << Histogram.CURVATURE_BITS)
              + 1
              + (int) (curvatures[chosen[i]] * perCurvature);
    }
  }

  /**
   * Grows a tree whose thresholds are bin numbers. It adds the tree's predictions to {@code
   * scores}, and each split's gain to its column's entry in {@code gains}.
   */
  Tree grow(int[] columns, double[] scores, double[] gains) {
    long total = 0;
    for (int i = 0; i < size; i++) {
      total += values[i];
    }
    Tree.Builder tree = new Tree.Builder();
    histograms[0].fill(rows, values, 0, size);
    List<Leaf> leaves = new ArrayList<>(List.of(leaf(0, 0, size, total, histograms[0], columns)));
    for (int best = mostGaining(leaves); best >= 0; best = mostGaining(leaves)) {
      Leaf parent = leaves.get(best);
      Histogram.Split split = requireNonNull(parent.split());
      int middle =
          partition(bins.columns()[split.column()], split.bin(), parent.from(), parent.to());
      if (!hasEnoughRealRows(parent.from(), middle) || !hasEnoughRealRows(middle, parent.to())) {
        leaves.set(best, parent.withoutSplit());
        continue;
      }
      gains[split.column()] += split.gain() * gradientUnit / curvatureUnit * gradientUnit;
      int node = tree.split(parent.node(), split.column(), split.bin());
      boolean leftIsSmaller = middle - parent.from() <= parent.to() - middle;
      Histogram smaller = histograms[leaves.size()];
      int[] searched = leaves.size() + 1 < settings.leaves() ? columns : new int[0];
      if (searched.length > 0) {
        smaller.fill(
            rows,
            values,
            leftIsSmaller ? parent.from() : middle,
            leftIsSmaller ? middle : parent.to());
        parent.histogram().subtract(smaller, columns);
      }
      leaves.set(
          best,
          leaf(
              node,
              parent.from(),
              middle,
              split.left(),
              leftIsSmaller ? smaller : parent.histogram(),
              searched));
      leaves.add(
          leaf(
              node + 1,
              middle,
              parent.to(),
              parent.sum() - split.left(),
              leftIsSmaller ? parent.histogram() : smaller,
              searched));
    }
    for (Leaf leaf : leaves) {
      double step =
          -settings.rate()
              * gradientUnit
              * Histogram.gradient(leaf.sum())
              / (curvatureUnit * Histogram.curvature(leaf.sum()) + settings.ridge());
      tree.leaf(leaf.node(), step);
      for (int i = leaf.from(); i < leaf.to(); i++) {
        scores[rows[i]] += step;
      }
    }
    return tree.build();
  }

  /**
   * Creates a leaf and finds its best split. The number of rows on each side is estimated from its
   * share of the curvature, so the histogram needs no row counts.
   */
  private Leaf leaf(int node, int from, int to, long sum, Histogram histogram, int[] columns) {
    int least = 1 + (int) ((settings.leafRows() - 0.5) * Histogram.curvature(sum) / (to - from));
    return new Leaf(
        node,
        from,
        to,
        sum,
        histogram,
        to - from < 2 * settings.leafRows()
            ? null
            : histogram.best(columns, sum, least, settings.ridge() / curvatureUnit));
  }

  /**
   * The search only estimates the size of each side. A leaf of one or two rows would reveal their
   * labels to anyone who has the model, so the rows are also counted.
   */
  private boolean hasEnoughRealRows(int from, int to) {
    int missing = Math.min(settings.leafRows(), MicroClusters.MIN_ROWS);
    for (int i = from; i < to && missing > 0; i++) {
      missing -= synthetic[rows[i]] ? 0 : 1;
    }
    return missing <= 0;
  }

  private int mostGaining(List<Leaf> leaves) {
    int best = -1;
    double gain = 0;
    for (int k = 0; k < leaves.size() && leaves.size() < settings.leaves(); k++) {
      Histogram.Split split = leaves.get(k).split();
      if (split != null && split.gain() > gain) {
        gain = split.gain();
        best = k;
      }
    }
    return best;
  }

  /** Partitions the rows at a split. It is stable and branch-free, as in {@link TreeGrower}. */
  private int partition(byte[] column, int bin, int from, int to) {
    int left = from;
    int right = 0;
    for (int i = from; i < to; i++) {
      int row = rows[i];
      long value = values[i];
      int goesRight = (bin - (column[row] & 0xFF)) >>> 31;
      rows[left] = row;
      values[left] = value;
      spareRows[right] = row;
      spareValues[right] = value;
      left += 1 - goesRight;
      right += goesRight;
    }
    System.arraycopy(spareRows, 0, rows, left, right);
    System.arraycopy(spareValues, 0, values, left, right);
    return left;
  }
}
