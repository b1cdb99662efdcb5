package coupledml.learner.forest;

import coupledml.engine.select.Alternation;
import coupledml.engine.tree.BinnedTable;
import coupledml.engine.tree.TreeGrower;
import coupledml.math.Hashes;
import java.io.Serializable;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Draws the bootstrap samples of one forest from a binned table, and grows its trees on them. The
 * labeled and the unlabeled rows are separate strata, each with a sample of its own.
 *
 * @param heldOut the labeled rows that must not train
 */
record Bagging(Alternation.Targets<double[]> targets, BitSet heldOut, ForestSettings settings)
    implements Serializable {
  /** The most labeled rows, and the most unlabeled ones, that one tree draws. */
  private static final int MOST_DRAWS = 500_000;

  /** Receives the rows that a tree drew, in ascending order. */
  interface Drawn {
    void add(int row, double weight, double target);
  }

  /**
   * Grows the trees numbered [from, to). A tree's random choices depend only on its number and the
   * seed.
   */
  TreeGrower.Grown[] grow(BinnedTable table, int from, int to) {
    int[][] strata = strata(table);
    TreeGrower grower =
        new TreeGrower(
            table.columns(),
            Math.min(MOST_DRAWS, strata[0].length) + Math.min(MOST_DRAWS, strata[1].length),
            settings.depth(),
            settings.leafRows());
    TreeGrower.Grown[] trees = new TreeGrower.Grown[to - from];
    for (int t = from; t < to; t++) {
      SplittableRandom random = random(t);
      for (int[] stratum : strata) {
        draw(table, stratum, 0, stratum.length, random, grower::add);
      }
      trees[t - from] = grow(grower, columns(table.xSize(), table.columns().length), random);
    }
    return trees;
  }

  TreeGrower.Grown grow(TreeGrower grower, int[] columns, SplittableRandom random) {
    return grower.grow(columns, settings.columnsPerNode(columns.length), random);
  }

  /**
   * Returns the same forest for one block of rows, given the other side's predictions for that
   * block.
   */
  Bagging pseudoLabeledBy(double[] other) {
    return new Bagging(
        new Alternation.Targets<>(targets.teacher(), targets.terms(), other), heldOut, settings);
  }

  /** Returns the name of this step in the progress bar. */
  String activity() {
    return "Growing the trees of " + (targets.teacher() ? "g" : "f");
  }

  /** Returns two lists of rows: the labeled rows that train, and the unlabeled rows that train. */
  int[][] strata(BinnedTable table) {
    IntPredicate trains = row -> weight(table, row) > 0;
    return new int[][] {
      IntStream.range(0, table.labeled()).filter(trains).toArray(),
      IntStream.range(table.labeled(), table.rows()).filter(trains).toArray()
    };
  }

  /** Returns the columns that this forest may split on. */
  int[] columns(int xSize, int width) {
    return (targets.teacher()
            ? IntStream.range(targets.terms().teacherSeesX() ? 0 : xSize, width)
            : IntStream.range(0, xSize))
        .toArray();
  }

  /**
   * Returns a tree's random generator. It first draws the tree's rows from each stratum, and then
   * its columns.
   */
  SplittableRandom random(int tree) {
    return new SplittableRandom(
        Hashes.of(settings.seed(), 2L * tree + (targets.teacher() ? 1 : 0)));
  }

  /**
   * Draws a tree's rows from a stratum of {@code total} rows. The table may hold only a part of
   * that stratum, which starts at its row {@code first}.
   */
  void draw(
      BinnedTable table,
      int[] stratum,
      long first,
      long total,
      SplittableRandom random,
      Drawn drawn) {
    byte[] counts = counts(first, stratum.length, total, random);
    for (int i = 0; i < counts.length; i++) {
      if (counts[i] > 0) {
        drawn.add(
            stratum[i],
            counts[i] * weight(table, stratum[i]) * total / Math.min(MOST_DRAWS, total),
            target(table, stratum[i]));
      }
    }
  }

  /**
   * Returns how often each row in a range of a stratum is drawn. The draws are made for the whole
   * stratum, so that all blocks see the same random sequence.
   */
  static byte[] counts(long first, int length, long total, SplittableRandom random) {
    byte[] counts = new byte[length];
    for (long left = Math.min(MOST_DRAWS, total); left > 0; left--) {
      long at =
          (total <= Integer.MAX_VALUE ? random.nextInt((int) total) : random.nextLong(total))
              - first;
      if (at >= 0 && at < length) {
        counts[(int) at]++;
      }
    }
    return counts;
  }

  private double weight(BinnedTable table, int row) {
    boolean labeled = row < table.labeled();
    return heldOut.get(row)
        ? 0
        : table.weights()[row]
            * (targets.onLabel(labeled, table.hasW()[row])
                + targets.onOther(labeled, table.hasW()[row]));
  }

  private double target(BinnedTable table, int row) {
    double[] other = targets.other();
    if (other == null || row >= table.labeled()) {
      return (other == null ? table.labels() : other)[row];
    }
    double soft = targets.onOther(true, table.hasW()[row]);
    return (table.labels()[row] + soft * other[row]) / (1 + soft);
  }
}
