package coupledml.engine.tree;

import static java.util.Objects.requireNonNull;

import coupledml.math.MicroClusters;
import coupledml.model.predictor.Tree;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Grows the trees of boosting: always the leaf whose split gains most, up to a number of leaves.
 * Only the smaller child of a split is summed. One grower serves one thread.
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
   * The rows at [from, to) and their sum. The histogram and the split are stale once no split is
   * possible.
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

  /** Gives the next tree these rows, in units as fine as their sums allow. */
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
   * Grows a tree on bin numbers, adds its steps to its rows' scores, and its gains to the columns'.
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

  /** A side's rows are counted by its share of the curvature, which spares a third sum. */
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

  /** Stable and without a branch, as in {@link TreeGrower}. */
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
