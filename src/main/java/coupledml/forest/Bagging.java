package coupledml.forest;

import coupledml.math.Hashes;
import coupledml.select.Alternation;
import coupledml.tree.BinnedTable;
import coupledml.tree.TreeGrower;
import java.io.Serializable;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * One forest's bootstrap samples of a binned table, and the trees grown on them.
 *
 * @param heldOut the labeled rows that must not train
 */
record Bagging(Alternation.Targets<double[]> targets, BitSet heldOut, ForestSettings settings)
    implements Serializable {
  /** The most labeled rows, and the most unlabeled ones, that one tree draws. */
  private static final int MOST_DRAWS = 500_000;

  /**
   * The trees numbered [from, to), each of which depends on nothing but its number and the seed.
   */
  TreeGrower.Grown[] grow(BinnedTable table, int from, int to) {
    IntPredicate trains = row -> weight(table, row) > 0;
    int[][] strata = {
      IntStream.range(0, table.labeled()).filter(trains).toArray(),
      IntStream.range(table.labeled(), table.rows()).filter(trains).toArray()
    };
    int[] columns =
        targets.teacher()
            ? IntStream.range(
                    targets.terms().teacherSeesX() ? 0 : table.xSize(), table.columns().length)
                .toArray()
            : IntStream.range(0, table.xSize()).toArray();
    TreeGrower grower =
        new TreeGrower(
            table.columns(),
            Math.min(MOST_DRAWS, strata[0].length) + Math.min(MOST_DRAWS, strata[1].length),
            settings.depth(),
            settings.leafRows());
    TreeGrower.Grown[] trees = new TreeGrower.Grown[to - from];
    for (int t = from; t < to; t++) {
      SplittableRandom random =
          new SplittableRandom(Hashes.of(settings.seed(), 2L * t + (targets.teacher() ? 1 : 0)));
      for (int[] stratum : strata) {
        int draws = Math.min(MOST_DRAWS, stratum.length);
        byte[] counts = new byte[stratum.length];
        for (int draw = 0; draw < draws; draw++) {
          counts[random.nextInt(counts.length)]++;
        }
        for (int i = 0; i < counts.length; i++) {
          if (counts[i] > 0) {
            grower.add(
                stratum[i],
                counts[i] * weight(table, stratum[i]) * stratum.length / draws,
                target(table, stratum[i]));
          }
        }
      }
      trees[t - from] = grower.grow(columns, settings.columnsPerNode(columns.length), random);
    }
    return trees;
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
