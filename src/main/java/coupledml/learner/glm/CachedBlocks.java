package coupledml.learner.glm;

import coupledml.cluster.Iterators;
import coupledml.cluster.Passes;
import coupledml.cluster.ScopedBroadcast;
import coupledml.cluster.Serialized;
import coupledml.engine.data.Example;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;

/**
 * Training rows, cached as blocks in the cluster. A pass broadcasts the queries and sums their
 * equations, so its network traffic does not grow with the number of rows. Closing releases the
 * cache.
 */
public final class CachedBlocks implements AutoCloseable {
  private final ScopedBroadcast<Design> design;
  private final JavaRDD<Serialized<RowBlock>> blocks;
  private final int depth;

  public CachedBlocks(JavaRDD<Example> examples, Design design, int depth) {
    ScopedBroadcast<Design> shared =
        new ScopedBroadcast<>(JavaSparkContext.fromSparkContext(examples.context()), design);
    this.design = shared;
    this.depth = depth;
    this.blocks =
        examples
            .mapPartitions(rows -> Iterators.map(shared.get().pack(rows), Serialized::new))
            .persist(StorageLevel.MEMORY_AND_DISK());
  }

  /**
   * Makes one pass, and returns each query's equations summed over the rows, without the penalties.
   */
  public Equations[] evaluate(List<Query> queries) {
    ScopedBroadcast<Design> shared = design;
    try (ScopedBroadcast<Query[]> asked =
        new ScopedBroadcast<>(
            JavaSparkContext.fromSparkContext(blocks.context()), queries.toArray(Query[]::new))) {
      return Passes.summarise(
          blocks,
          part ->
              Equations.over(
                  Iterators.map(part, Serialized::get), shared.get(), List.of(asked.get())),
          (a, b) ->
              IntStream.range(0, a.length)
                  .mapToObj(i -> a[i].plus(1, b[i]))
                  .toArray(Equations[]::new),
          depth);
    }
  }

  @Override
  public void close() {
    blocks.unpersist(false);
    design.close();
  }
}
