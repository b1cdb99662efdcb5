package coupledml.model.predictor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Scores many small trees at once without walking them, after QuickScorer (Lucchese et al., 2015).
 *
 * <p>Each leaf is one bit. The thresholds of a column cut it into bins, and each bin has a mask of
 * the leaves that a value in it can reach. The AND of a row's masks leaves one bit in each tree:
 * the leaf that the row ends in. The JIT vectorises the ANDs, and no branch depends on the row.
 */
final class LeafMasks {
  private static final int BITS = Integer.SIZE;

  /**
   * The number of values stored for each word: one for each bit, and a 0 for a word in which no bit
   * is set.
   */
  private static final int ENTRIES = BITS + 1;

  /** The limit on bins × words. Each takes four bytes, and the masks must fit in the CPU cache. */
  private static final long MOST_CELLS = 1 << 20;

  /** About how many words the vectorised loop can AND in the time of one step down a tree. */
  private static final int WORDS_PER_STEP = 32;

  private final int[] columns;
  private final double[][] thresholds;

  /**
   * The masks, indexed by used column, bin and word. Each tree starts a new word, and a large tree
   * takes several.
   */
  private final int[][][] masks;

  /** For each word, the bits that stand for a leaf. */
  private final int[] allLeaves;

  /** The weighted value of each word's leaves. */
  private final double[] values;

  private LeafMasks(ForestPredictor forest, int[] columns, double[][] thresholds, int words) {
    this.columns = columns;
    this.thresholds = thresholds;
    this.allLeaves = new int[words];
    this.values = new double[words * ENTRIES];
    this.masks = new int[columns.length][][];
    for (int c = 0; c < columns.length; c++) {
      masks[c] = new int[thresholds[c].length + 1][words];
      Arrays.stream(masks[c]).forEach(mask -> Arrays.fill(mask, -1));
    }
    int word = 0;
    for (int t = 0; t < forest.trees().size(); t++) {
      Tree tree = forest.trees().get(t);
      add(tree, 0, word * BITS, forest.weights()[t]);
      word += wordsOf(tree);
    }
  }

  /**
   * Builds the masks, or returns null if they would be too large or slower than walking each tree.
   */
  static @Nullable LeafMasks of(ForestPredictor forest) {
    long words = 0;
    double steps = 0;
    for (Tree tree : forest.trees()) {
      words += wordsOf(tree);
      steps += 1 + Math.log(leavesOf(tree)) / Math.log(2);
    }
    if (words > steps) {
      return null;
    }
    double[][] all = thresholdsByColumn(forest);
    List<Integer> used = new ArrayList<>();
    long bins = 0;
    for (int column = 0; column < all.length; column++) {
      if (all[column] != null) {
        used.add(column);
        bins += all[column].length + 1;
      }
    }
    return bins * words > MOST_CELLS || used.size() * words > WORDS_PER_STEP * steps
        ? null
        : new LeafMasks(
            forest,
            used.stream().mapToInt(Integer::intValue).toArray(),
            used.stream().map(column -> all[column]).toArray(double[][]::new),
            (int) words);
  }

  private static int leavesOf(Tree tree) {
    return (tree.columns().length + 1) / 2;
  }

  private static int wordsOf(Tree tree) {
    return (leavesOf(tree) + BITS - 1) / BITS;
  }

  /**
   * Returns each column's distinct thresholds in ascending order, or null for a column that no tree
   * splits on.
   */
  private static double[][] thresholdsByColumn(ForestPredictor forest) {
    DoubleStream.Builder[] found = new DoubleStream.Builder[forest.inputSize()];
    for (Tree tree : forest.trees()) {
      for (int node = 0; node < tree.columns().length; node++) {
        int column = tree.columns()[node];
        if (column >= 0) {
          found[column] = found[column] == null ? DoubleStream.builder() : found[column];
          found[column].add(tree.values()[node]);
        }
      }
    }
    double[][] thresholds = new double[found.length][];
    for (int column = 0; column < found.length; column++) {
      if (found[column] != null) {
        thresholds[column] = distinct(found[column].build().toArray());
      }
    }
    return thresholds;
  }

  private static double[] distinct(double[] values) {
    Arrays.sort(values);
    int count = 0;
    for (double value : values) {
      if (count == 0 || value > values[count - 1]) {
        values[count++] = value;
      }
    }
    return Arrays.copyOf(values, count);
  }

  /**
   * Assigns bits to the leaves under a node, starting at bit {@code first}, and returns the next
   * free bit.
   */
  private int add(Tree tree, int node, int first, double weight) {
    if (tree.columns()[node] < 0) {
      allLeaves[first / BITS] |= 1 << (first % BITS);
      values[first / BITS * ENTRIES + first % BITS] = weight * tree.values()[node];
      return first + 1;
    }
    int middle = add(tree, tree.lefts()[node], first, weight);
    int end = add(tree, tree.lefts()[node] + 1, middle, weight);
    int column = Arrays.binarySearch(columns, tree.columns()[node]);
    int firstRightBin = binOf(thresholds[column], tree.values()[node]) + 1;
    exclude(masks[column], 0, firstRightBin, middle, end);
    exclude(masks[column], firstRightBin, masks[column].length, first, middle);
    return end;
  }

  private static void exclude(int[][] byBin, int fromBin, int toBin, int fromBit, int toBit) {
    for (int word = fromBit / BITS; word * BITS < toBit; word++) {
      int low = Math.max(fromBit - word * BITS, 0);
      int high = Math.min(toBit - word * BITS, BITS);
      int kept = ~(int) ((1L << high) - (1L << low));
      for (int bin = fromBin; bin < toBin; bin++) {
        byBin[bin][word] &= kept;
      }
    }
  }

  /** How many thresholds lie below the value. The search has no branch on the value. */
  private static int binOf(double[] thresholds, double value) {
    int below = 0;
    for (int left = thresholds.length; left > 1; left -= left / 2) {
      below += (left / 2) & -isBelow(thresholds[below + left / 2 - 1], value);
    }
    return below + isBelow(thresholds[below], value);
  }

  /**
   * Returns 1 if the threshold is below the value, and otherwise 0. Adding zero keeps −0 from
   * counting as negative.
   */
  private static int isBelow(double threshold, double value) {
    return (int) (Double.doubleToRawLongBits(threshold - value + 0.0) >>> 63);
  }

  double[] predict(InputBlock rows, int inputSize) {
    double[] sums = new double[rows.size()];
    double[] dense = new double[inputSize];
    int[] reached = new int[allLeaves.length];
    for (int i = 0; i < sums.length; i++) {
      rows.row(i).copyTo(dense, 0);
      sums[i] = predict(dense, reached);
    }
    return sums;
  }

  private double predict(double[] row, int[] reached) {
    System.arraycopy(allLeaves, 0, reached, 0, reached.length);
    int c = 0;
    for (; c + 4 <= columns.length; c += 4) {
      keep(reached, mask(c, row), mask(c + 1, row), mask(c + 2, row), mask(c + 3, row));
    }
    if (c < columns.length) {
      int last = columns.length - 1;
      int[] ofLast = mask(last, row);
      keep(reached, mask(c, row), mask(Math.min(c + 1, last), row), ofLast, ofLast);
    }
    return sum(reached);
  }

  private int[] mask(int used, double[] row) {
    return masks[used][binOf(thresholds[used], row[columns[used]])];
  }

  private static void keep(int[] reached, int[] a, int[] b, int[] c, int[] d) {
    for (int word = 0; word < reached.length; word++) {
      reached[word] &= a[word] & b[word] & c[word] & d[word];
    }
  }

  /**
   * Sums the reached leaves. It keeps two partial sums, so that each addition need not wait for the
   * previous one.
   */
  private double sum(int[] reached) {
    double even = 0;
    double odd = 0;
    int word = 0;
    for (; word + 2 <= reached.length; word += 2) {
      even += value(word, reached[word]);
      odd += value(word + 1, reached[word + 1]);
    }
    return even + odd + (word < reached.length ? value(word, reached[word]) : 0);
  }

  private double value(int word, int bits) {
    return values[word * ENTRIES + Integer.numberOfTrailingZeros(bits)];
  }
}
