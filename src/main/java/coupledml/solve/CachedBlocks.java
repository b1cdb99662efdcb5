package coupledml.solve;

import coupledml.views.Example;
import coupledml.views.Iterators;
import coupledml.views.Passes;
import coupledml.views.Portable;
import coupledml.views.Shared;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;

/**
 * All training rows as cached blocks. A pass broadcasts the probes and reduces their equations, so
 * its traffic does not depend on the rows. Closing releases the cache.
 */
public final class CachedBlocks implements AutoCloseable {
  private final Shared<Design> design;
  private final JavaRDD<Portable<RowBlock>> blocks;
  private final int depth;

  public CachedBlocks(JavaRDD<Example> examples, Design design, int depth) {
    Shared<Design> shared =
        new Shared<>(JavaSparkContext.fromSparkContext(examples.context()), design);
    this.design = shared;
    this.depth = depth;
    this.blocks =
        examples
            .mapPartitions(rows -> Iterators.map(shared.get().pack(rows), Portable::new))
            .persist(StorageLevel.MEMORY_AND_DISK());
  }

  /** One pass: the rows' part of each probe's equations. */
  public Equations[] evaluate(List<Probe> probes) {
    Shared<Design> shared = design;
    try (Shared<Probe[]> asked =
        new Shared<>(
            JavaSparkContext.fromSparkContext(blocks.context()), probes.toArray(Probe[]::new))) {
      return Passes.summarise(
          blocks,
          part ->
              Equations.over(
                  Iterators.map(part, Portable::get), shared.get(), List.of(asked.get())),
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
