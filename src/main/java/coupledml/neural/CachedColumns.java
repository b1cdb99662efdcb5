package coupledml.neural;

import coupledml.math.Kernels;
import coupledml.select.Terms;
import coupledml.solve.FrameRows;
import coupledml.solve.Phase;
import coupledml.views.Iterators;
import coupledml.views.Passes;
import coupledml.views.Portable;
import coupledml.views.Shared;
import coupledml.views.Survey;
import coupledml.views.Views;
import java.util.Arrays;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;

/**
 * All rows as cached blocks. A pass broadcasts the parameters and reduces their gradient.
 *
 * <p>Training a network magnifies rounding noise, so no sum may depend on the input's partitioning:
 * the rows are dealt out by hash, and each partition's gradient is rounded to a grid on which
 * adding is exact.
 */
final class CachedColumns implements PairSolver.Rows, AutoCloseable {
  private static final int GRID_BITS = 42;

  private final NetworkPair pair;
  private final JavaRDD<Portable<ColumnBlock>> blocks;
  private final double totalWeight;
  private final int depth;

  CachedColumns(Views views, Survey<?> survey, NetworkPair pair) {
    this.pair = pair;
    this.totalWeight = survey.features().weight();
    this.depth = views.aggregationDepth();
    this.blocks =
        FrameRows.inHashOrder(views, survey)
            .mapPartitions(
                rows ->
                    Iterators.map(
                        Iterators.batches(rows, ColumnBlock.ROWS),
                        batch -> new Portable<>(pair.block(batch))))
            .persist(StorageLevel.MEMORY_AND_DISK());
  }

  @Override
  public double[] gradient(Terms terms, Phase phase, double[] parameters) {
    NetworkPair nets = pair;
    double grid = Math.scalb(1.0, Math.getExponent((float) totalWeight) - GRID_BITS);
    try (Shared<double[]> shared =
        new Shared<>(JavaSparkContext.fromSparkContext(blocks.context()), parameters)) {
      return Passes.summarise(
          blocks,
          part ->
              Arrays.stream(
                      nets.gradient(Iterators.map(part, Portable::get), terms, phase, shared.get()))
                  .map(entry -> Math.rint(entry / grid) * grid)
                  .toArray(),
          (a, b) -> {
            Kernels.addScaled(a, 1, b, 0, a.length);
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
