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

  // The share of the columns that a node tries. Noisy 0/1 targets want more varied trees.
  private static final double CLASS_COLUMNS = 0.5;
  private static final double NUMBER_COLUMNS = 0.8;

  /** Keeps a column that no tree used from a scale of zero, which the evidence could not undo. */
  private static final double LEAST_IMPORTANCE = 0.02;

  private final Instances data;
  private final byte[][] columns;

  public TreeEnsembles(Instances data) {
    this.data = data;
    this.columns = data.features().bins().binned(data.rows());
  }

  /**
   * The outputs share the trees. Every tree has all the rows, and each node cuts a share of the
   * columns at random.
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
   * A boosted tree's leaves: the root of the rows over a divisor, up to twice LightGBM's default.
   */
  public static int leaves(int rows, int divisor) {
    return (int) Math.min(MOST_LEAVES, Math.sqrt(rows) / divisor);
  }

  /** The fewest rows in its leaves: LightGBM's 20, or fewer where those would allow few splits. */
  public static int leafRows(int rows) {
    return Math.min(MOST_LEAF_ROWS, rows / ROWS_PER_LEAF_ROW);
  }

  /** For classes the sums are log odds. */
  public List<ForestPredictor> boosted(Booster.Settings settings) {
    return IntStream.range(0, data.outputs()).mapToObj(k -> booster(k, settings).fit()).toList();
  }

  /** Boosts a tenth longer than fits that were stopped early on fewer rows. */
  public List<ForestPredictor> refitted(Booster.Settings settings, List<ForestPredictor> stopped) {
    return IntStream.range(0, data.outputs())
        .mapToObj(
            k ->
                booster(k, settings.withRounds((stopped.get(k).trees().size() - 1) * 11 / 10))
                    .fit())
        .toList();
  }

  /** Stopped early by other rows. */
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

  /** Each column's importance to this power, where an average column's importance is 1. */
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
