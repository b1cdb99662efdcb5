package coupledml.model.predictor;

import coupledml.math.RowVector;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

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
   * A leaf, with the background rows grouped by which of its conditions they fail.
   *
   * @param columns the columns on its path, in the order in which they first appear
   * @param failures the distinct bit sets of the columns whose conditions a background row fails
   * @param values for each such set, the leaf's value times the share of those background rows
   */
  private record Leaf(int[] columns, int[] failures, double[] values) implements Serializable {}

  /**
   * A tree, with what each node needs.
   *
   * @param bits for each split, the bit of its column among those of its path
   * @param leaves null at a split
   */
  private record Annotated(Tree tree, int[] bits, @Nullable Leaf[] leaves)
      implements Serializable {}

  private final List<Annotated> trees = new ArrayList<>();

  /**
   * Prepares a forest that {@link #suits}.
   *
   * @param columnOf the column that each of the forest's features belongs to
   */
  TreeShapley(ForestPredictor forest, double weight, int[] columnOf, List<RowVector> background) {
    double[][] rows = background.stream().map(RowVector::toArray).toArray(double[][]::new);
    for (int t = 0; t < forest.trees().size(); t++) {
      Tree tree = forest.trees().get(t);
      int nodes = tree.columns().length;
      Annotated own = new Annotated(tree, new int[nodes], new Leaf[nodes]);
      new Annotator(own, weight * forest.weights()[t] / rows.length, columnOf, rows)
          .visit(0, new int[0], new int[rows.length]);
      trees.add(own);
    }
  }

  /** Whether the forest is small enough, and each feature that it reads has a column (not -1). */
  static boolean suits(ForestPredictor forest, int[] columnOf) {
    List<Tree> trees = forest.trees();
    return trees.stream().mapToLong(tree -> (tree.columns().length + 1) / 2).sum() <= MOST_LEAVES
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
  private record Annotator(Annotated own, double weight, int[] columnOf, double[][] rows) {
    void visit(int node, int[] path, int[] failures) {
      Tree tree = own.tree;
      int feature = tree.columns()[node];
      if (feature < 0) {
        own.leaves[node] = leaf(path, failures, weight * tree.values()[node]);
        return;
      }
      int place = 0;
      while (place < path.length && path[place] != columnOf[feature]) {
        place++;
      }
      int[] longer = Arrays.copyOf(path, Math.max(path.length, place + 1));
      longer[place] = columnOf[feature];
      own.bits[node] = 1 << place;
      int[] onLeft = failures.clone();
      int[] onRight = failures.clone();
      for (int b = 0; b < rows.length; b++) {
        (rows[b][feature] <= tree.values()[node] ? onRight : onLeft)[b] |= 1 << place;
      }
      visit(tree.lefts()[node], longer, onLeft);
      visit(tree.lefts()[node] + 1, longer, onRight);
    }

    private static Leaf leaf(int[] path, int[] failures, double valuePerRow) {
      Map<Integer, Double> values = new TreeMap<>();
      Arrays.stream(failures).forEach(failed -> values.merge(failed, valuePerRow, Double::sum));
      return new Leaf(
          path,
          values.keySet().stream().mapToInt(Integer::intValue).toArray(),
          values.values().stream().mapToDouble(Double::doubleValue).toArray());
    }
  }

  /** Adds each column's contribution for this row. */
  void addTo(double[] contributions, double[] row) {
    for (Annotated own : trees) {
      Tree tree = own.tree;
      // A node comes before its children, so one pass finds the columns that fail at each.
      int[] failures = new int[own.bits.length];
      for (int node = 0; node < failures.length; node++) {
        Leaf leaf = own.leaves[node];
        if (leaf != null) {
          addLeaf(contributions, leaf, failures[node]);
        } else {
          int left = tree.lefts()[node];
          int failsLeft = row[tree.columns()[node]] <= tree.values()[node] ? 0 : own.bits[node];
          failures[left] = failures[node] | failsLeft;
          failures[left + 1] = failures[node] | (own.bits[node] ^ failsLeft);
        }
      }
    }
  }

  private static void addLeaf(double[] contributions, Leaf leaf, int rowFails) {
    int v = Integer.bitCount(rowFails);
    double loss = 0;
    for (int k = 0; k < leaf.failures.length; k++) {
      int backgroundFails = leaf.failures[k];
      if ((backgroundFails & rowFails) == 0) {
        int u = Integer.bitCount(backgroundFails);
        loss -= leaf.values[k] * SHARES[v][u];
        addToEach(contributions, leaf, backgroundFails, leaf.values[k] * SHARES[u][v]);
      }
    }
    if (loss != 0) {
      addToEach(contributions, leaf, rowFails, loss);
    }
  }

  private static void addToEach(double[] contributions, Leaf leaf, int bits, double amount) {
    for (int rest = bits; rest != 0; rest &= rest - 1) {
      contributions[leaf.columns[Integer.numberOfTrailingZeros(rest)]] += amount;
    }
  }
}
