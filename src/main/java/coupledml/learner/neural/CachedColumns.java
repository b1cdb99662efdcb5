package coupledml.learner.neural;

import coupledml.cluster.Iterators;
import coupledml.cluster.Passes;
import coupledml.cluster.ScopedBroadcast;
import coupledml.cluster.Serialized;
import coupledml.engine.data.DataProfile;
import coupledml.engine.data.FrameRows;
import coupledml.engine.data.TrainingData;
import coupledml.engine.select.LossWeights;
import coupledml.learner.glm.Phase;
import coupledml.math.Blas;
import java.util.Arrays;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;

/**
 * All rows, cached as blocks in the cluster. A pass broadcasts the parameters and sums their
 * gradient.
 *
 * <p>Training a network magnifies rounding noise, so no sum may depend on how the input was
 * partitioned. The rows are therefore partitioned by their hash, and each partition's gradient is
 * rounded to a grid on which addition is exact.
 */
final class CachedColumns implements PairSolver.Rows, AutoCloseable {
  private static final int GRID_BITS = 42;

  private final NetworkPair pair;
  private final JavaRDD<Serialized<ColumnBlock>> blocks;
  private final double totalWeight;
  private final int depth;

  CachedColumns(TrainingData data, DataProfile<?> profile, NetworkPair pair) {
    this.pair = pair;
    this.totalWeight = profile.features().weight();
    this.depth = data.aggregationDepth();
    this.blocks =
        FrameRows.inHashOrder(data, profile)
            .mapPartitions(
                rows ->
                    Iterators.map(
                        Iterators.batches(rows, ColumnBlock.ROWS),
                        batch -> new Serialized<>(pair.block(batch))))
            .persist(StorageLevel.MEMORY_AND_DISK());
  }

  @Override
  public double[] gradient(LossWeights terms, Phase phase, double[] parameters) {
    NetworkPair nets = pair;
    double grid = Math.scalb(1.0, Math.getExponent((float) totalWeight) - GRID_BITS);
    try (ScopedBroadcast<double[]> shared =
        new ScopedBroadcast<>(JavaSparkContext.fromSparkContext(blocks.context()), parameters)) {
      return Passes.summarise(
          blocks,
          part ->
              Arrays.stream(
                      nets.gradient(
                          Iterators.map(part, Serialized::get), terms, phase, shared.get()))
                  .map(entry -> Math.rint(entry / grid) * grid)
                  .toArray(),
          (a, b) -> {
            Blas.addScaled(a, 1, b, 0, a.length);
            return a;
          },
          depth);
    }
  }

  @Override
  public void close() {
    blocks.unpersist(false);
  }
}
