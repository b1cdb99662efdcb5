package coupledml.learner.forest;

import coupledml.engine.tree.BinnedTable;
import coupledml.engine.tree.TreeGrower;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The rows that one tree drew from one stratum of one block.
 *
 * @param columns the rows' bins, column by column; empty for a column that the tree may not split
 *     on
 */
record TreeSample(int stratum, int block, byte[][] columns, double[] weights, double[] targets)
    implements Serializable {

  /**
   * Draws one tree's samples from a block, one for each stratum.
   *
   * @param sizes the number of rows in each stratum of every block
   */
  static List<TreeSample> draw(
      Bagging bagging, int tree, BinnedTable table, int[][] strata, int block, int[][] sizes) {
    SplittableRandom random = bagging.random(tree);
    List<TreeSample> samples = new ArrayList<>();
    for (int s = 0; s < strata.length; s++) {
      IntStream.Builder rows = IntStream.builder();
      DoubleStream.Builder weights = DoubleStream.builder();
      DoubleStream.Builder targets = DoubleStream.builder();
      bagging.draw(
          table,
          strata[s],
          before(sizes, s, block),
          before(sizes, s, sizes.length),
          random,
          (row, weight, target) -> {
            rows.add(row);
            weights.add(weight);
            targets.add(target);
          });
      int[] drawn = rows.build().toArray();
      byte[][] columns = new byte[table.columns().length][0];
      for (int j : bagging.columns(table.xSize(), columns.length)) {
        columns[j] = gathered(table.columns()[j], drawn);
      }
      samples.add(
          new TreeSample(s, block, columns, weights.build().toArray(), targets.build().toArray()));
    }
    return samples;
  }

  private static byte[] gathered(byte[] column, int[] rows) {
    byte[] cells = new byte[rows.length];
    for (int i = 0; i < cells.length; i++) {
      cells[i] = column[rows[i]];
    }
    return cells;
  }

  private static long before(int[][] sizes, int stratum, int block) {
    return Arrays.stream(sizes, 0, block).mapToLong(size -> size[stratum]).sum();
  }

  /**
   * Grows a tree from its samples. It is the same tree that {@link Bagging} would grow on the whole
   * table.
   */
  static TreeGrower.Grown grow(
      Bagging bagging, int tree, List<TreeSample> samples, int xSize, int[][] sizes) {
    int rows = samples.stream().mapToInt(sample -> sample.weights.length).sum();
    byte[][] bins = new byte[samples.get(0).columns.length][0];
    int[] columns = bagging.columns(xSize, bins.length);
    Arrays.stream(columns).forEach(j -> bins[j] = new byte[rows]);
    TreeGrower grower =
        new TreeGrower(bins, rows, bagging.settings().depth(), bagging.settings().leafRows());
    int next = 0;
    for (TreeSample sample :
        samples.stream()
            .sorted(
                Comparator.comparingInt(TreeSample::stratum).thenComparingInt(TreeSample::block))
            .toList()) {
      for (int j : columns) {
        System.arraycopy(sample.columns[j], 0, bins[j], next, sample.weights.length);
      }
      for (int i = 0; i < sample.weights.length; i++) {
        grower.add(next++, sample.weights[i], sample.targets[i]);
      }
    }
    // Replay the draws of the rows, so that the generator is in the same state as in Bagging when
    // it chooses the columns.
    SplittableRandom random = bagging.random(tree);
    for (int s = 0; s < sizes[0].length; s++) {
      Bagging.counts(0, 0, before(sizes, s, sizes.length), random);
    }
    return bagging.grow(grower, columns, random);
  }
}
