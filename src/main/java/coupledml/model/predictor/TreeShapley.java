package coupledml.model.predictor;

import coupledml.math.RowVector;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Exact Shapley values of a forest against a background, leaf by leaf (Lundberg et al., 2020).
 *
 * <p>A leaf sets conditions on a few columns. A mix of the explained row and a background row can
 * reach it only if each of those columns meets its conditions in one of the two rows. Say that u
 * columns meet them only in the explained row, and v only in the background row. Each of the u then
 * gains the leaf's value times (u − 1)! v! / (u + v)!, and each of the v loses it times u! (v − 1)!
 * / (u + v)!.
 */
final class TreeShapley implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A larger forest is explained more quickly by sampling. */
  private static final int MOST_LEAVES = 30_000;

  /** The depth is limited because the columns on a leaf's path are stored as the bits of an int. */
  private static final int MOST_DEPTH = Integer.SIZE - 1;

  /** At [u][v], the share (u − 1)! v! / (u + v)!. */
  private static final double[][] SHARES = shares();

  /**
   * A tree, with the conditions of its leaves. A condition is all that a leaf's path asks of one
   * column. A set of background rows is held as the bits of a long.
   *
   * @param bits for each split, the bit of its column among the conditions of its path
   * @param starts for each leaf, the position of its first condition in the last three arrays
   * @param counts for each leaf, the number of its conditions
   * @param columns the column of each condition
   * @param failing for each condition, the background rows that fail it
   * @param byFailures for each leaf, the background rows that fail exactly one of its conditions,
   *     then those that fail exactly two, and so on
   */
  private record Annotated(
      Tree tree,
      double weight,
      int[] bits,
      int[] starts,
      int[] counts,
      int[] columns,
      long[] failing,
      long[] byFailures)
      implements Serializable {}

  private final List<Annotated> trees = new ArrayList<>();
  private final long wholeBackground;

  /**
   * Prepares a forest that {@link #suits}.
   *
   * @param columnOf the column that each of the forest's features belongs to
   */
  TreeShapley(ForestPredictor forest, double weight, int[] columnOf, List<RowVector> background) {
    double[][] rows = background.stream().map(RowVector::toArray).toArray(double[][]::new);
    this.wholeBackground = -1L >>> (Long.SIZE - rows.length);
    for (int t = 0; t < forest.trees().size(); t++) {
      trees.add(
          new Annotator(forest.trees().get(t), columnOf, rows)
              .annotated(weight * forest.weights()[t] / rows.length));
    }
  }

  /**
   * Whether the forest and the background are small enough, and each feature that the forest reads
   * has a column (not -1).
   */
  static boolean suits(ForestPredictor forest, int[] columnOf, int backgroundRows) {
    List<Tree> trees = forest.trees();
    return backgroundRows <= Long.SIZE
        && trees.stream().mapToLong(tree -> (tree.columns().length + 1) / 2).sum() <= MOST_LEAVES
        && trees.stream().allMatch(tree -> isShallow(tree, 0, MOST_DEPTH))
        && trees.stream()
            .flatMapToInt(tree -> Arrays.stream(tree.columns()))
            .allMatch(feature -> feature < 0 || columnOf[feature] >= 0);
  }

  private static boolean isShallow(Tree tree, int node, int levels) {
    return tree.columns()[node] < 0
        || (levels > 0
            && isShallow(tree, tree.lefts()[node], levels - 1)
            && isShallow(tree, tree.lefts()[node] + 1, levels - 1));
  }

  private static double[][] shares() {
    double[][] shares = new double[MOST_DEPTH + 1][MOST_DEPTH + 1];
    for (int u = 1; u <= MOST_DEPTH; u++) {
      shares[u][0] = 1.0 / u;
      for (int v = 1; v <= MOST_DEPTH; v++) {
        shares[u][v] = shares[u][v - 1] * v / (u + v);
      }
    }
    return shares;
  }

  /** Sends the whole background down every branch of one tree. */
  private final class Annotator {
    private final Tree tree;
    private final int[] columnOf;
    private final double[][] rows;
    private final int[] bits;
    private final int[] starts;
    private final int[] counts;
    private final IntStream.Builder columns = IntStream.builder();
    private final LongStream.Builder failing = LongStream.builder();
    private final LongStream.Builder byFailures = LongStream.builder();
    private int conditions;

    Annotator(Tree tree, int[] columnOf, double[][] rows) {
      this.tree = tree;
      this.columnOf = columnOf;
      this.rows = rows;
      this.bits = new int[tree.columns().length];
      this.starts = new int[bits.length];
      this.counts = new int[bits.length];
    }

    Annotated annotated(double weight) {
      visit(0, new int[0], new long[0]);
      return new Annotated(
          tree,
          weight,
          bits,
          starts,
          counts,
          columns.build().toArray(),
          failing.build().toArray(),
          byFailures.build().toArray());
    }

    private void visit(int node, int[] path, long[] failingOnPath) {
      int feature = tree.columns()[node];
      if (feature < 0) {
        addLeaf(node, path, failingOnPath);
        return;
      }
      int place = 0;
      while (place < path.length && path[place] != columnOf[feature]) {
        place++;
      }
      int[] longer = Arrays.copyOf(path, Math.max(path.length, place + 1));
      longer[place] = columnOf[feature];
      bits[node] = 1 << place;
      long goLeft = 0;
      for (int b = 0; b < rows.length; b++) {
        goLeft |= rows[b][feature] <= tree.values()[node] ? 1L << b : 0;
      }
      long[] onLeft = Arrays.copyOf(failingOnPath, longer.length);
      long[] onRight = onLeft.clone();
      onLeft[place] |= wholeBackground & ~goLeft;
      onRight[place] |= goLeft;
      visit(tree.lefts()[node], longer, onLeft);
      visit(tree.lefts()[node] + 1, longer, onRight);
    }

    private void addLeaf(int node, int[] path, long[] failingOnPath) {
      starts[node] = conditions;
      counts[node] = path.length;
      conditions += path.length;
      // Each condition moves the rows that fail it up by one place.
      long[] failingExactly = new long[path.length + 1];
      failingExactly[0] = wholeBackground;
      for (long fail : failingOnPath) {
        for (int u = path.length; u >= 0; u--) {
          failingExactly[u] =
              (failingExactly[u] & ~fail) | (u == 0 ? 0 : failingExactly[u - 1] & fail);
        }
      }
      for (int c = 0; c < path.length; c++) {
        columns.add(path[c]);
        failing.add(failingOnPath[c]);
        byFailures.add(failingExactly[c + 1]);
      }
    }
  }

  /** Adds each column's contribution for this row. */
  void addTo(double[] contributions, double[] row) {
    for (Annotated own : trees) {
      Tree tree = own.tree;
      // A node comes before its children, so one pass finds the conditions that fail at each.
      int[] failures = new int[own.bits.length];
      for (int node = 0; node < failures.length; node++) {
        if (tree.columns()[node] < 0) {
          addLeaf(contributions, own, node, failures[node]);
        } else {
          int left = tree.lefts()[node];
          int failsLeft = row[tree.columns()[node]] <= tree.values()[node] ? 0 : own.bits[node];
          failures[left] = failures[node] | failsLeft;
          failures[left + 1] = failures[node] | (own.bits[node] ^ failsLeft);
        }
      }
    }
  }

  private void addLeaf(double[] contributions, Annotated own, int leaf, int rowFails) {
    int start = own.starts[leaf];
    int end = start + own.counts[leaf];
    // A background row can lead to the leaf only if it meets the conditions that the row fails.
    long remaining = wholeBackground;
    for (int rest = rowFails; rest != 0; rest &= rest - 1) {
      remaining &= ~own.failing[start + Integer.numberOfTrailingZeros(rest)];
    }
    double value = own.weight * own.tree.values()[leaf];
    int v = Integer.bitCount(rowFails);
    double loss = 0;
    for (int u = 1; u <= end - start - v && remaining != 0; u++) {
      long group = remaining & own.byFailures[start + u - 1];
      remaining ^= group;
      loss += Long.bitCount(group) * SHARES[v][u];
      double gain = value * SHARES[u][v];
      for (int c = start; c < end; c++) {
        contributions[own.columns[c]] += gain * Long.bitCount(group & own.failing[c]);
      }
    }
    // The rows that still remain fail no condition.
    loss = value * (loss + Long.bitCount(remaining) * SHARES[v][0]);
    for (int rest = rowFails; rest != 0; rest &= rest - 1) {
      contributions[own.columns[start + Integer.numberOfTrailingZeros(rest)]] -= loss;
    }
  }
}
