package coupledml.engine.tree;

import coupledml.math.Cancellation;
import coupledml.model.predictor.Tree;
import java.io.Serializable;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Grows weighted regression trees from histograms. Weights apply to the squared error and the leaf
 * means, but the minimum leaf size counts distinct rows. This class is not thread-safe.
 */
public final class TreeGrower {
  private static final double NEGLIGIBLE_DIFFERENCE = 1e-13;

  /** A tree on bin numbers, and each column's share of its reduction in error. */
  public record Grown(Tree tree, double[] importances) implements Serializable {}

  private final byte[][] bins;
  private final int maxDepth;
  private final int leafRows;
  private final SplitSearch search;
  private final int[] rows;
  private final double[] weights;
  private final double[] sums;
  private final int[] spareRows;
  private final double[] spareWeights;
  private final double[] spareSums;
  // For each column, the row range of the last node in which it was constant. The column is then
  // also constant in all descendants of that node, and is skipped there.
  private final int[] constantFrom;
  private final int[] constantTo;

  private int size;
  private boolean randomCuts;

  /** Creates a grower for trees of up to {@code capacity} rows. */
  public TreeGrower(byte[][] bins, int capacity, int maxDepth, int leafRows) {
    this.bins = bins;
    this.maxDepth = maxDepth;
    this.leafRows = leafRows;
    this.rows = new int[capacity];
    this.weights = new double[capacity];
    this.sums = new double[capacity];
    this.spareRows = new int[capacity];
    this.spareWeights = new double[capacity];
    this.spareSums = new double[capacity];
    this.constantFrom = new int[bins.length];
    this.constantTo = new int[bins.length];
    this.search = new SplitSearch(rows, weights, sums, leafRows);
  }

  /** Makes this a grower of extra trees, whose nodes try one random cut in each column. */
  public TreeGrower withRandomCuts() {
    randomCuts = true;
    return this;
  }

  /** Adds a row to the next tree. For speed, add rows in ascending order. */
  public void add(int row, double weight, double target) {
    rows[size] = row;
    weights[size] = weight;
    sums[size++] = weight * target;
  }

  /**
   * Grows a tree on the rows added since the last one. Each node tries {@code perNode} of the
   * columns.
   */
  public Grown grow(int[] columns, int perNode, SplittableRandom random) {
    Cancellation.check();
    Growth growth =
        new Growth(new Tree.Builder(), new double[bins.length], columns.clone(), perNode, random);
    Arrays.fill(constantTo, 0);
    grow(growth, 0, 0, size, 0);
    size = 0;
    double total = Arrays.stream(growth.gains()).sum();
    return new Grown(
        growth.tree().build(),
        Arrays.stream(growth.gains()).map(gain -> total > 0 ? gain / total : 0).toArray());
  }

  private record Growth(
      Tree.Builder tree, double[] gains, int[] columns, int perNode, SplittableRandom random) {}

  private void grow(Growth growth, int node, int from, int to, int depth) {
    double weight = 0;
    double sum = 0;
    for (int i = from; i < to; i++) {
      weight += weights[i];
      sum += sums[i];
    }
    double mean = sum / weight;
    search.reset(from, to, weight, sum);
    if (depth < maxDepth && to - from >= 2L * leafRows) {
      tryColumns(growth, from, to);
    }
    if (search.gain() <= weight * Math.pow(NEGLIGIBLE_DIFFERENCE * mean, 2)) {
      growth.tree().leaf(node, mean);
      return;
    }
    growth.gains()[search.column()] += search.gain();
    int left = growth.tree().split(node, search.column(), search.bin());
    int middle = partition(bins[search.column()], search.bin(), from, to);
    grow(growth, left, from, middle, depth + 1);
    grow(growth, left + 1, middle, to, depth + 1);
  }

  /**
   * Tries a random subset of the columns. If all of those are constant in this node, it tries more
   * until one varies.
   */
  private void tryColumns(Growth growth, int from, int to) {
    int[] columns = growth.columns();

    boolean anyVaried = false;
    for (int tried = 0;
        tried < columns.length && (tried < growth.perNode() || !anyVaried);
        tried++) {
      int pick = growth.random().nextInt(tried, columns.length);
      int column = columns[pick];
      columns[pick] = columns[tried];
      columns[tried] = column;
      if (from >= constantFrom[column] && to <= constantTo[column]) {
        continue;
      }
      if (randomCuts
          ? search.tryRandomCut(column, bins[column], growth.random())
          : search.tryColumn(column, bins[column])) {
        anyVaried = true;
      } else {
        constantFrom[column] = from;
        constantTo[column] = to;
      }
    }
  }

  /**
   * Partitions the rows at a split. The partition is stable, so each node's rows stay in ascending
   * order and columns are read sequentially.
   */
  private int partition(byte[] column, int bin, int from, int to) {
    int left = from;
    int right = 0;
    for (int i = from; i < to; i++) {
      int row = rows[i];
      double weight = weights[i];
      double sum = sums[i];
      // Writing both sides and advancing one avoids a branch that cannot be predicted.
      int goesRight = (bin - (column[row] & 0xFF)) >>> 31;
      rows[left] = row;
      weights[left] = weight;
      sums[left] = sum;
      spareRows[right] = row;
      spareWeights[right] = weight;
      spareSums[right] = sum;
      left += 1 - goesRight;
      right += goesRight;
    }
    System.arraycopy(spareRows, 0, rows, left, right);
    System.arraycopy(spareWeights, 0, weights, left, right);
    System.arraycopy(spareSums, 0, sums, left, right);
    return left;
  }
}
