package coupledml.dictionary;

import coupledml.cluster.ScopedBroadcast;
import coupledml.cluster.Serialized;
import coupledml.model.Atom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * One dictionary's values on all rows, partitioned by atom. A scan broadcasts a few vectors of N
 * numbers, and returns their products with every atom. Spark caches the values, on disk if memory
 * is short; a small problem stays on the driver, where a scan is quicker than starting a job.
 */
final class AtomStore implements InnerProducts {
  private static final long SCAN_CELLS = 8L << 20;
  private static final long BLOCK_CELLS = 4L << 20;
  private static final long PARTITION_CELLS = 64L << 20;

  private final ColumnTable table;
  private final List<ColumnTable.Segment> segments;
  private final List<AtomBlock> local;
  private final @Nullable JavaRDD<Serialized<AtomBlock>> cached;
  private final double[][] norms;

  /**
   * With a {@code cluster}, the blocks live on it; otherwise they stay here, in double precision.
   */
  AtomStore(ColumnTable table, List<Atom> atoms, int width, @Nullable Cluster cluster) {
    this.table = table;
    this.segments = table.segments();
    int cores =
        cluster == null
            ? Runtime.getRuntime().availableProcessors()
            : cluster.context().defaultParallelism();
    int perBlock =
        (int) Math.max(4, Math.min(BLOCK_CELLS / table.rows(), atoms.size() / cores) / 4 * 4);
    List<List<Atom>> groups =
        IntStream.iterate(0, from -> from < atoms.size(), from -> from + perBlock)
            .mapToObj(
                from -> List.copyOf(atoms.subList(from, Math.min(atoms.size(), from + perBlock))))
            .toList();
    if (cluster == null) {
      this.local =
          groups.parallelStream().map(group -> AtomBlock.of(table, group, width, true)).toList();
      this.cached = null;
      this.norms = joined(local.stream().map(block -> block.norms(table)).toList());
      return;
    }
    ScopedBroadcast<ColumnTable> rows = cluster.table();
    ScopedBroadcast<Atom[][]> shared =
        cluster.share(
            groups.stream().map(group -> group.toArray(Atom[]::new)).toArray(Atom[][]::new));
    int partitions =
        (int)
            Math.min(
                groups.size(),
                cores * (1 + (long) atoms.size() * table.rows() / PARTITION_CELLS / cores));
    this.local = List.of();
    this.cached =
        cluster.cache(
            cluster
                .context()
                .parallelize(IntStream.range(0, groups.size()).boxed().toList(), partitions)
                .map(
                    group ->
                        new Serialized<>(
                            AtomBlock.of(rows.get(), List.of(shared.get()[group]), width, false))));
    this.norms = joined(cached.map(block -> block.get().norms(rows.get())).collect());
  }

  @Override
  public double[][] norms() {
    return norms;
  }

  /** A chosen atom is rounded as the blocks round it, so that all products agree. */
  @Override
  public List<double[][]> withAtoms(List<Sided> atoms) {
    return inBatches(
        atoms.size(),
        k ->
            AtomBlock.of(table, List.of(atoms.get(k).atom()), atoms.get(k).width(), cached == null)
                .weighted(0, table.weights()));
  }

  @Override
  public List<double[][]> withVectors(double[][] vectors) {
    return inBatches(vectors.length, k -> vectors[k]);
  }

  /** As many scans as keep each broadcast small. */
  private List<double[][]> inBatches(int count, IntFunction<double[]> vectors) {
    int batch = (int) Math.max(2, SCAN_CELLS / table.rows() / 2 * 2);
    List<double[][]> products = new ArrayList<>();
    for (int from = 0; from < count; from += batch) {
      products.addAll(
          scan(
              IntStream.range(from, Math.min(count, from + batch))
                  .parallel()
                  .mapToObj(vectors)
                  .toArray(double[][]::new)));
    }
    return products;
  }

  private List<double[][]> scan(double[][] vectors) {
    List<ColumnTable.Segment> ranges = segments;
    List<double[][][]> byBlock;
    if (cached == null) {
      byBlock = local.parallelStream().map(block -> block.products(vectors, ranges)).toList();
    } else {
      try (ScopedBroadcast<double[][]> shared =
          new ScopedBroadcast<>(JavaSparkContext.fromSparkContext(cached.context()), vectors)) {
        byBlock = cached.map(block -> block.get().products(shared.get(), ranges)).collect();
      }
    }
    return IntStream.range(0, vectors.length)
        .mapToObj(v -> joined(byBlock.stream().map(block -> block[v]).toList()))
        .toList();
  }

  private double[][] joined(List<double[][]> byBlock) {
    return IntStream.range(0, segments.size())
        .mapToObj(s -> byBlock.stream().flatMapToDouble(block -> Arrays.stream(block[s])).toArray())
        .toArray(double[][]::new);
  }
}
