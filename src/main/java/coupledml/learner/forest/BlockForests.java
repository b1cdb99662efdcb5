package coupledml.learner.forest;

import coupledml.cluster.Iterators;
import coupledml.cluster.ScopedBroadcast;
import coupledml.cluster.Serialized;
import coupledml.cluster.Tasks;
import coupledml.engine.data.TrainingData;
import coupledml.engine.select.Alternation;
import coupledml.engine.tree.BinnedTable;
import coupledml.engine.tree.Bins;
import coupledml.engine.tree.TreeGrower;
import coupledml.model.predictor.Tree;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/**
 * Either side of the alternation, for a table that is too large to broadcast. The binned rows and
 * their predictions stay in cached blocks, and a shuffle takes each tree's bounded sample to the
 * task that grows it. The driver receives only the trees, and two counts for each block. The
 * forests are identical to those that a broadcast table would give.
 */
final class BlockForests
    implements Alternation.Side<List<TreeGrower.Grown>, BlockForests.Predictions>, AutoCloseable {
  private static final long BLOCK_BYTES = 32 << 20;

  private final JavaSparkContext context;
  private final JavaRDD<Serialized<BinnedTable>> blocks;
  private final ForestSettings settings;
  private final int xSize;
  private final Deque<Predictions> cached = new ArrayDeque<>();

  /**
   * A forest's predictions, with one array for each block. The trees stay broadcast, so that Spark
   * can recompute an array that it loses.
   */
  record Predictions(JavaRDD<double[]> values, ScopedBroadcast<Tree[]> trees) {
    void release() {
      values.unpersist(false);
      trees.close();
    }
  }

  /**
   * Bins the rows and caches them in blocks.
   *
   * @param bytes the size of the whole binned table
   */
  BlockForests(TrainingData data, Bins bins, ForestSettings settings, long bytes) {
    this.context = data.context();
    this.settings = settings;
    this.xSize = bins.xSize();
    int count = (int) Math.max(context.defaultParallelism(), 1 + bytes / BLOCK_BYTES);
    this.blocks =
        BinnedTable.blocks(data.examples(), bins, settings.seed(), count)
            .persist(StorageLevel.MEMORY_AND_DISK());
  }

  /** A block, with the targets that a forest is fitted to. */
  private record TargetBlock(BinnedTable table, Bagging bagging) {
    Iterator<Tuple2<Integer, Serialized<TreeSample[]>>> samples(int block, int[][] sizes) {
      int[][] strata = bagging.strata(table);
      return Iterators.map(
          IntStream.range(0, bagging.settings().trees()).iterator(),
          tree ->
              new Tuple2<>(
                  tree,
                  new Serialized<>(
                      TreeSample.draw(bagging, tree, table, strata, block, sizes)
                          .toArray(TreeSample[]::new))));
    }
  }

  @Override
  public List<TreeGrower.Grown> fit(Alternation.Targets<Predictions> targets) {
    Bagging plain =
        new Bagging(
            new Alternation.Targets<>(targets.teacher(), targets.terms(), null),
            new BitSet(),
            settings);
    Predictions other = targets.other();
    JavaRDD<TargetBlock> targetBlocks =
        other == null
            ? blocks.map(block -> new TargetBlock(block.get(), plain))
            : blocks
                .zip(other.values())
                .map(both -> new TargetBlock(both._1().get(), plain.pseudoLabeledBy(both._2())));
    int[][] sizes =
        targetBlocks
            .map(
                block ->
                    Arrays.stream(block.bagging().strata(block.table()))
                        .mapToInt(rows -> rows.length)
                        .toArray())
            .collect()
            .toArray(int[][]::new);
    int columns = xSize;
    JavaRDD<Serialized<TreeGrower.Grown>> trees =
        targetBlocks
            .mapPartitionsWithIndex((block, one) -> one.next().samples(block, sizes), true)
            .mapToPair(sample -> sample)
            .partitionBy(new HashPartitioner(settings.trees()))
            .values()
            .mapPartitionsWithIndex(
                (tree, parts) -> {
                  List<TreeSample> samples = new ArrayList<>();
                  parts.forEachRemaining(part -> samples.addAll(List.of(part.get())));
                  return List.of(
                          new Serialized<>(TreeSample.grow(plain, tree, samples, columns, sizes)))
                      .iterator();
                },
                true);
    try {
      return Tasks.collect(trees, plain.activity());
    } finally {
      // Without this, every round's shuffle files would stay on disk until a garbage collection.
      trees.rdd().cleanShuffleDependencies(false);
    }
  }

  /**
   * Predicts every row and caches the result. A round needs only the latest predictions of each
   * side, so older ones are released.
   */
  @Override
  public Predictions predict(List<TreeGrower.Grown> forest) {
    if (cached.size() == 2) {
      cached.remove().release();
    }
    ScopedBroadcast<Tree[]> trees =
        new ScopedBroadcast<>(
            context, forest.stream().map(TreeGrower.Grown::tree).toArray(Tree[]::new));
    cached.add(
        new Predictions(
            blocks
                .map(block -> block.get().predict(List.of(trees.get()), 0, block.get().rows()))
                .persist(StorageLevel.MEMORY_AND_DISK()),
            trees));
    return cached.getLast();
  }

  @Override
  public double disagreement(Predictions f, Predictions g) {
    List<double[]> sums =
        f.values()
            .zip(g.values())
            .zip(blocks)
            .map(all -> all._2().get().squaredDifferences(all._1()._1(), all._1()._2()))
            .collect();
    return sums.stream().mapToDouble(sum -> sum[0]).sum()
        / sums.stream().mapToDouble(sum -> sum[1]).sum();
  }

  @Override
  public void close() {
    cached.forEach(Predictions::release);
    blocks.unpersist(false);
  }
}
