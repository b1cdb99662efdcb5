package coupledml.engine.tree;

import coupledml.cluster.Iterators;
import coupledml.cluster.Serialized;
import coupledml.engine.data.Example;
import coupledml.math.KeyOrder;
import coupledml.model.predictor.Tree;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * The binned training rows, with one byte for each cell. Labeled rows come first. The labeled and
 * the unlabeled rows are each sorted by hash, so a forest does not depend on how the input was
 * ordered or partitioned.
 *
 * @param columns the bins of each column of (X, W)
 * @param labels one for each labeled row
 */
public record BinnedTable(
    byte[][] columns, int xSize, double[] labels, double[] weights, boolean[] hasW)
    implements Serializable {
  /**
   * The bytes that a row takes during collection in addition to its cells, mainly for its hash,
   * label and weight.
   */
  public static final int ROW_OVERHEAD = 25;

  private static final int CHUNK_BITS = 13;
  private static final int CHUNK_ROWS = 1 << CHUNK_BITS;

  /** A batch of rows that a task has binned, in row-major order. */
  private record Chunk(byte[] cells, long[] keys, double[] labels, double[] weights, boolean[] hasW)
      implements Serializable {
    static Chunk of(List<Example> rows, Bins bins, long seed) {
      byte[] cells = new byte[rows.size() * bins.columns()];
      boolean[] hasW = new boolean[rows.size()];
      for (int i = 0; i < hasW.length; i++) {
        bins.write(rows.get(i), cells, i * bins.columns());
        hasW[i] = rows.get(i).w() != null;
      }
      return new Chunk(
          cells,
          rows.stream().mapToLong(row -> row.key(seed)).toArray(),
          rows.stream().mapToDouble(Example::label).toArray(),
          rows.stream().mapToDouble(Example::weight).toArray(),
          hasW);
    }

    static Iterator<Chunk> all(Iterator<Example> source, Bins bins, long seed) {
      return Iterators.map(Iterators.batches(source, CHUNK_ROWS), rows -> of(rows, bins, seed));
    }
  }

  public int rows() {
    return weights.length;
  }

  public int labeled() {
    return labels.length;
  }

  /** Bins rows that are already in order, labeled ones first. */
  public static BinnedTable of(List<Example> rows, Bins bins) {
    List<Chunk> chunks = new ArrayList<>();
    Chunk.all(rows.iterator(), bins, 0).forEachRemaining(chunks::add);
    return assemble(
        chunks,
        LongStream.range(0, rows.size()).toArray(),
        (int) rows.stream().filter(Example::isLabeled).count(),
        bins);
  }

  /**
   * Bins the rows on the executors and collects them. The caller must have checked that they fit on
   * the driver.
   */
  public static BinnedTable collect(JavaRDD<Example> rows, Bins bins, long seed) {
    return sorted(
        training(rows)
            .mapPartitions(part -> Iterators.map(Chunk.all(part, bins, seed), Serialized::new))
            .collect()
            .iterator(),
        bins);
  }

  /**
   * Bins the rows into a distributed table with one block in each partition. Each block holds one
   * range of row hashes.
   */
  public static JavaRDD<Serialized<BinnedTable>> blocks(
      JavaRDD<Example> rows, Bins bins, long seed, int blocks) {
    return training(rows)
        .mapPartitions(part -> Iterators.batches(part, CHUNK_ROWS))
        .flatMapToPair(
            batch ->
                batch.stream()
                    .collect(Collectors.groupingBy(row -> range(row.key(seed), blocks)))
                    .entrySet()
                    .stream()
                    .map(
                        range ->
                            new Tuple2<>(
                                range.getKey(),
                                new Serialized<>(Chunk.of(range.getValue(), bins, seed))))
                    .iterator())
        .partitionBy(new HashPartitioner(blocks))
        .values()
        .mapPartitions(chunks -> List.of(new Serialized<>(sorted(chunks, bins))).iterator());
  }

  /**
   * Divides the hashes into {@code ranges} equal ranges, and returns the index of the one that
   * holds {@code key}.
   */
  private static int range(long key, int ranges) {
    return (int) ((((key - Long.MIN_VALUE) >>> Integer.SIZE) * ranges) >>> Integer.SIZE);
  }

  private static JavaRDD<Example> training(JavaRDD<Example> rows) {
    return rows.filter(row -> row.isLabeled() || row.w() != null);
  }

  private static BinnedTable sorted(Iterator<Serialized<Chunk>> source, Bins bins) {
    List<Chunk> chunks = new ArrayList<>();
    source.forEachRemaining(chunk -> chunks.add(chunk.get()));
    long[] labeled = inHashOrder(chunks, true);
    return assemble(
        chunks,
        LongStream.concat(Arrays.stream(labeled), Arrays.stream(inHashOrder(chunks, false)))
            .toArray(),
        labeled.length,
        bins);
  }

  private static long[] inHashOrder(List<Chunk> chunks, boolean labeled) {
    long[] places =
        IntStream.range(0, chunks.size())
            .boxed()
            .flatMapToLong(
                c ->
                    IntStream.range(0, chunks.get(c).keys().length)
                        .filter(i -> Double.isNaN(chunks.get(c).labels()[i]) != labeled)
                        .mapToLong(i -> ((long) c << CHUNK_BITS) + i))
            .toArray();
    return KeyOrder.sort(
        places,
        place -> chunks.get((int) (place >> CHUNK_BITS)).keys()[(int) place & (CHUNK_ROWS - 1)],
        place -> chunks.get((int) (place >> CHUNK_BITS)).weights()[(int) place & (CHUNK_ROWS - 1)]);
  }

  private static BinnedTable assemble(List<Chunk> chunks, long[] places, int labeled, Bins bins) {
    int width = bins.columns();
    BinnedTable table =
        new BinnedTable(
            new byte[width][places.length],
            bins.xSize(),
            new double[labeled],
            new double[places.length],
            new boolean[places.length]);
    for (int row = 0; row < places.length; row++) {
      Chunk chunk = chunks.get((int) (places[row] >> CHUNK_BITS));
      int at = (int) places[row] & (CHUNK_ROWS - 1);
      for (int j = 0; j < width; j++) {
        table.columns[j][row] = chunk.cells()[at * width + j];
      }
      if (row < labeled) {
        table.labels[row] = chunk.labels()[at];
      }
      table.weights[row] = chunk.weights()[at];
      table.hasW[row] = chunk.hasW()[at];
    }
    return table;
  }

  /** The mean prediction of binned trees on the rows in [from, to). */
  public double[] predict(List<Tree> trees, int from, int to) {
    double[] sums = new double[to - from];
    // Apply one tree at a time to a chunk of rows, so that the tree and the rows both stay in the
    // CPU cache.
    for (int start = from; start < to; start += CHUNK_ROWS) {
      int[] rows = new int[Math.min(to - start, CHUNK_ROWS)];
      int[] spare = new int[rows.length];
      for (Tree tree : trees) {
        for (int i = 0; i < rows.length; i++) {
          rows[i] = start + i;
        }
        new Descent(tree, columns, rows, spare, sums, from).add(0, 0, rows.length);
      }
    }
    Arrays.setAll(sums, i -> sums[i] / trees.size());
    return sums;
  }

  /**
   * Sends a batch of rows down a tree together. Each node partitions its rows in one branch-free
   * loop. That is faster than following one row at a time, which waits for memory at every node.
   */
  private record Descent(
      Tree tree, byte[][] columns, int[] rows, int[] spare, double[] sums, int firstRow) {
    void add(int node, int from, int to) {
      if (tree.columns()[node] < 0) {
        for (int i = from; i < to; i++) {
          sums[rows[i] - firstRow] += tree.values()[node];
        }
      } else if (from < to) {
        int middle = part(columns[tree.columns()[node]], (int) tree.values()[node], from, to);
        add(tree.lefts()[node], from, middle);
        add(tree.lefts()[node] + 1, middle, to);
      }
    }

    private int part(byte[] column, int bin, int from, int to) {
      int left = from;
      int right = 0;
      for (int i = from; i < to; i++) {
        int row = rows[i];
        int goesRight = (bin - (column[row] & 0xFF)) >>> 31;
        rows[left] = row;
        spare[right] = row;
        left += 1 - goesRight;
        right += goesRight;
      }
      System.arraycopy(spare, 0, rows, left, right);
      return left;
    }
  }

  /** Over the unlabeled rows: the weighted sum of (f − g)², and the sum of the weights. */
  public double[] squaredDifferences(double[] f, double[] g) {
    double[] sums = new double[2];
    for (int row = labeled(); row < rows(); row++) {
      sums[0] += weights[row] * (f[row] - g[row]) * (f[row] - g[row]);
      sums[1] += weights[row];
    }
    return sums;
  }

  /** One binned tree's prediction for one row. */
  static double predict(Tree tree, byte[][] columns, int row) {
    int[] splitOn = tree.columns();
    int node = 0;
    while (splitOn[node] >= 0) {
      node =
          tree.lefts()[node]
              + (((int) tree.values()[node] - (columns[splitOn[node]][row] & 0xFF)) >>> 31);
    }
    return tree.values()[node];
  }
}
