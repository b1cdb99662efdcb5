package coupledml.engine.stack;

import coupledml.engine.tree.Booster;
import coupledml.engine.tree.TreeGrower;
import coupledml.model.predictor.ForestPredictor;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Extra trees and boosted trees, with one ensemble for each output. */
public final class TreeEnsembles {
  private static final int DEEPEST = 30;
  private static final int FEWEST_TREES = 8;
  private static final int PATIENCE = 20;

  private static final int MOST_LEAVES = 63;
  private static final int MOST_LEAF_ROWS = 20;
  private static final int ROWS_PER_LEAF_ROW = 30;

  // The share of the columns that each node tries. It is lower for classes, whose noisy 0/1 targets
  // benefit from more varied trees.
  private static final double CLASS_COLUMNS = 0.5;
  private static final double NUMBER_COLUMNS = 0.8;

  /**
   * Added to every importance, so that a column that no tree used still has a positive scale.
   * Tuning works on log scales and could not recover from zero.
   */
  private static final double LEAST_IMPORTANCE = 0.02;

  private final Instances data;
  private final byte[][] columns;

  public TreeEnsembles(Instances data) {
    this.data = data;
    this.columns = data.features().bins().binned(data.rows());
  }

  /**
   * Grows one forest for each output, dividing {@code trees} among them. Every tree sees all the
   * rows, and each node tries a random threshold in a random subset of the columns.
   */
  public List<ForestPredictor> extraTrees(int trees, int leafRows, long seed) {
    TreeGrower grower = new TreeGrower(columns, data.size(), DEEPEST, leafRows).withRandomCuts();
    SplittableRandom random = new SplittableRandom(seed);
    int[] varying =
        IntStream.range(0, columns.length)
            .filter(
                j -> IntStream.range(0, data.size()).anyMatch(i -> columns[j][i] != columns[j][0]))
            .toArray();
    int tried =
        (int)
            Math.ceil(
                (data.task().usesLogOdds() ? CLASS_COLUMNS : NUMBER_COLUMNS) * varying.length);
    List<ForestPredictor> forests = new ArrayList<>();
    for (double[] targets : data.targets()) {
      List<TreeGrower.Grown> grown = new ArrayList<>();
      while (grown.size() < Math.max(FEWEST_TREES, trees / data.outputs())) {
        for (int i = 0; i < targets.length; i++) {
          grower.add(i, data.weights()[i], targets[i]);
        }
        grown.add(grower.grow(varying, tried, random));
      }
      forests.add(data.features().bins().averaging(grown));
    }
    return forests;
  }

  /**
   * Returns the number of leaves for a boosted tree: √rows / divisor, up to about twice LightGBM's
   * default.
   */
  public static int leaves(int rows, int divisor) {
    return (int) Math.min(MOST_LEAVES, Math.sqrt(rows) / divisor);
  }

  /**
   * Returns the minimum number of rows in a leaf of a boosted tree. It is LightGBM's default of 20,
   * or less for a table so small that 20 would allow few splits.
   */
  public static int leafRows(int rows) {
    return Math.min(MOST_LEAF_ROWS, rows / ROWS_PER_LEAF_ROW);
  }

  /** Fits one boosted ensemble for each output. For classes, the ensembles predict log odds. */
  public List<ForestPredictor> boosted(Booster.Settings settings) {
    return IntStream.range(0, data.outputs()).mapToObj(k -> booster(k, settings).fit()).toList();
  }

  /** Refits ensembles that were stopped early on a subset of these rows, with 10% more rounds. */
  public List<ForestPredictor> refitted(Booster.Settings settings, List<ForestPredictor> stopped) {
    return IntStream.range(0, data.outputs())
        .mapToObj(
            k ->
                booster(k, settings.withRounds((stopped.get(k).trees().size() - 1) * 11 / 10))
                    .fit())
        .toList();
  }

  /** Fits one boosted ensemble for each output, with early stopping on the {@code watched} rows. */
  public List<ForestPredictor> boosted(Booster.Settings settings, Instances watched) {
    TreeEnsembles judge = new TreeEnsembles(watched);
    return IntStream.range(0, data.outputs())
        .mapToObj(k -> booster(k, settings).fit(judge.rows(k), PATIENCE))
        .toList();
  }

  private Booster booster(int output, Booster.Settings settings) {
    return new Booster(data.features().bins(), rows(output), data.task().usesLogOdds(), settings);
  }

  private Booster.Rows rows(int output) {
    return new Booster.Rows(columns, data.targets()[output], data.weights(), data.synthetic());
  }

  /**
   * Returns each column's importance raised to {@code power}. Importances are first scaled to a
   * mean of about 1.
   */
  public static double[] scales(List<ForestPredictor> ensembles, double power) {
    int size = ensembles.get(0).inputSize();
    return IntStream.range(0, size)
        .mapToDouble(
            j ->
                Math.pow(
                    LEAST_IMPORTANCE
                        + size
                            * ensembles.stream()
                                .mapToDouble(one -> one.importances()[j])
                                .average()
                                .orElseThrow(),
                    power))
        .toArray();
  }
}
