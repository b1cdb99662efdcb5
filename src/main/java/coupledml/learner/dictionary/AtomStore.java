package coupledml.learner.dictionary;

import coupledml.cluster.Iterators;
import coupledml.cluster.ScopedBroadcast;
import coupledml.cluster.Serialized;
import coupledml.cluster.Tasks;
import coupledml.model.Atom;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/**
 * Caches the values of one dictionary's atoms on all rows, and scans them for inner products.
 *
 * <p>The values are held in blocks of some atoms and some rows, which tasks evaluate from the
 * broadcast table. A scan sends the newly chosen atoms, and returns their inner products with every
 * atom. Spark caches the blocks, on disk if memory is short. A small problem stays on the driver,
 * where a scan is quicker than starting a job.
 *
 * <p>The blocks depend only on the table and are added in a fixed order, so the number of cores
 * does not change the result.
 */
final class AtomStore implements InnerProducts {
  private static final long SCAN_CELLS = 8L << 20;
  private static final long PARTITION_CELLS = 128L << 20;

  // A scan took a quarter longer with blocks of 512 atoms.
  private static final int BLOCK_ATOMS = 1024;
  private static final int MOST_BLOCK_ROWS = 16_384;
  private static final int BLOCKS_A_GROUP = 16;

  private final ColumnTable table;
  private final @Nullable Cluster cluster;
  private final int size;
  private final List<Extent> extents;
  private final List<AtomBlock> local;
  private final @Nullable JavaRDD<Serialized<AtomBlock>> cached;
  private final double[][] norms;

  /** What a scan asks of each block: its atoms' products with each of several vectors. */
  private interface Products extends Serializable {
    double[][] of(AtomBlock block, ColumnTable table);
  }

  /** The atoms and the rows of a block. */
  private record Extent(int firstAtom, int endAtom, int segment, int from, int to)
      implements Serializable {
    long cells() {
      return (long) (endAtom - firstAtom) * (to - from);
    }

    AtomBlock evaluate(ColumnTable table, List<Atom> atoms, int width) {
      return AtomBlock.of(table, atoms.subList(firstAtom, endAtom), width, from, to);
    }
  }

  /**
   * Evaluates and caches the atoms.
   *
   * @param cluster where the blocks are kept, or null to keep them on the driver
   */
  AtomStore(ColumnTable table, List<Atom> atoms, int width, @Nullable Cluster cluster) {

    this.table = table;
    this.cluster = cluster;
    this.size = atoms.size();
    this.extents = extents(table, size);
    if (cluster == null) {
      this.local =
          extents.parallelStream().map(extent -> extent.evaluate(table, atoms, width)).toList();
      this.cached = null;
      this.norms = joined(local.stream().map(AtomBlock::norms).toList());
      return;
    }
    ScopedBroadcast<ColumnTable> rows = cluster.table();
    ScopedBroadcast<Atom[]> shared = cluster.share(atoms.toArray(Atom[]::new));
    List<Serialized<Extent[]>> shares = shares(cluster.context().defaultParallelism());
    this.local = List.of();
    this.cached =
        cluster.cache(
            cluster
                .context()
                .parallelize(shares, shares.size())
                .flatMap(
                    share -> List.of(share.get()).stream().map(Serialized::new).toList().iterator())
                .map(
                    extent ->
                        new Serialized<>(
                            extent.get().evaluate(rows.get(), List.of(shared.get()), width))));
    this.norms = joined(cached.map(block -> block.get().norms()).collect());
  }

  private static List<Extent> extents(ColumnTable table, int atoms) {
    int groups = (atoms + BLOCK_ATOMS - 1) / BLOCK_ATOMS;
    int step =
        Math.min(
            MOST_BLOCK_ROWS, (table.rows() / BLOCKS_A_GROUP / AtomValues.RUN + 1) * AtomValues.RUN);
    List<Extent> extents = new ArrayList<>();
    for (int group = 0; group < groups; group++) {
      for (int s = 0; s < table.segments().size(); s++) {
        ColumnTable.Segment segment = table.segments().get(s);
        for (int from = segment.from(); from < segment.to(); from += step) {
          extents.add(
              new Extent(
                  Tasks.boundary(group, groups, atoms),
                  Tasks.boundary(group + 1, groups, atoms),
                  s,
                  from,
                  Math.min(segment.to(), from + step)));
        }
      }
    }
    return extents;
  }

  /** Cuts the list of blocks into partitions that hold about equally many values. */
  private List<Serialized<Extent[]>> shares(int cores) {
    long cells = (long) size * table.rows();
    long partitions = cores * (1 + cells / PARTITION_CELLS / cores);
    Map<Long, List<Extent>> shares = new TreeMap<>();
    long before = 0;
    for (Extent extent : extents) {
      shares
          .computeIfAbsent(
              (before + extent.cells() / 2) * partitions / cells, unused -> new ArrayList<>())
          .add(extent);
      before += extent.cells();
    }
    return shares.values().stream()
        .map(share -> new Serialized<>(share.toArray(Extent[]::new)))
        .toList();
  }

  @Override
  public double[][] norms() {
    return norms;
  }

  @Override
  public List<double[][]> withAtoms(List<Sided> atoms) {
    return inBatches(atoms, batch -> scan((block, rows) -> block.withAtoms(rows, batch)));
  }

  @Override
  public List<double[][]> withVectors(double[][] vectors) {
    return inBatches(List.of(vectors), batch -> scanWith(batch.toArray(double[][]::new)));
  }

  private List<double[][]> scanWith(double[][] vectors) {
    if (cluster == null) {
      return scan((block, rows) -> block.withVectors(vectors));
    }
    try (ScopedBroadcast<double[][]> shared = new ScopedBroadcast<>(cluster.context(), vectors)) {
      return scan((block, rows) -> block.withVectors(shared.get()));
    }
  }

  /** Scans for the items in batches, so that each scan sends and returns little data. */
  private <T> List<double[][]> inBatches(List<T> items, Function<List<T>, List<double[][]>> scan) {
    int batch = (int) Math.max(2, SCAN_CELLS / table.rows() / 2 * 2);
    List<double[][]> products = new ArrayList<>();
    Iterators.batches(items.iterator(), batch)
        .forEachRemaining(some -> products.addAll(scan.apply(some)));
    return products;
  }

  private List<double[][]> scan(Products products) {
    List<double[][]> byBlock;
    if (cluster == null || cached == null) {
      byBlock = local.parallelStream().map(block -> products.of(block, table)).toList();
    } else {
      ScopedBroadcast<ColumnTable> rows = cluster.table();
      byBlock = cached.map(block -> products.of(block.get(), rows.get())).collect();
    }
    return IntStream.range(0, byBlock.get(0).length)
        .mapToObj(v -> joined(byBlock.stream().map(block -> block[v]).toList()))
        .toList();
  }

  /** Adds up the blocks' results, by segment and then atom. */
  private double[][] joined(List<double[]> byBlock) {
    double[][] sums = new double[table.segments().size()][size];
    for (int b = 0; b < extents.size(); b++) {
      Extent extent = extents.get(b);
      double[] part = byBlock.get(b);
      for (int j = 0; j < part.length; j++) {
        sums[extent.segment()][extent.firstAtom() + j] += part[j];
      }
    }
    return sums;
  }
}
