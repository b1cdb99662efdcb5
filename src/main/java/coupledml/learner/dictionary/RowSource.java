package coupledml.learner.dictionary;

import coupledml.cluster.Iterators;
import coupledml.cluster.Serialized;
import coupledml.engine.data.Example;
import coupledml.engine.data.TrainingData;
import coupledml.math.BlasGram;
import coupledml.math.KeyOrder;
import coupledml.model.predictor.Scaling;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * Supplies the dictionary learner with all the unlabeled rows, and decides whether they are scanned
 * on the driver or in the cluster.
 */
public final class RowSource {
  /**
   * The largest product of rows and atoms that is scanned on the driver. It is about an eighth of
   * the heap, within fixed bounds.
   */
  public static final long LOCAL_CELLS =
      Math.max(16L << 20, Math.min(64L << 20, Runtime.getRuntime().maxMemory() / 8 / Double.BYTES));

  // The scan's cache grows with the number of rows, however few columns they have, so rows have a
  // limit of their own.
  private static final long MOST_BROADCAST_ROWS = 2_000_000;

  // While it is collected, sorted and broadcast, the table exists several times over.
  private static final int TABLE_COPIES = 7;
  private static final int PART_ROWS = 2048;

  // CPU nanoseconds for each row, measured on an AMD EPYC. Only their ratios matter. The first is
  // for one atom in one round, with its share of the broadcast and of Spark's jobs. The others are
  // for one pair of atoms.
  private static final double ROUND_NANOS = 0.5;
  private static final double PRODUCT_NANOS = 0.1;
  private static final double NATIVE_PRODUCT_NANOS = 0.05;

  private final @Nullable TrainingData data;
  private final List<Example> rows;
  private final long mostBroadcastBytes;
  final Supplier<JavaSparkContext> context;
  final long localCells;

  private RowSource(
      @Nullable TrainingData data,
      List<Example> rows,
      long mostBroadcastBytes,
      Supplier<JavaSparkContext> context,
      long localCells) {
    this.data = data;
    this.rows = rows;
    this.mostBroadcastBytes = mostBroadcastBytes;
    this.context = context;
    this.localCells = localCells;
  }

  /**
   * Returns a source over a table in Spark. Its rows are brought to the driver only if they take at
   * most {@code mostBroadcastBytes}.
   */
  public static RowSource of(TrainingData data, long mostBroadcastBytes) {
    return new RowSource(data, List.of(), mostBroadcastBytes, data::context, LOCAL_CELLS);
  }

  /** Returns a source over rows in memory, which never uses Spark. */
  public static RowSource inMemory(List<Example> rows) {
    return of(
        rows,
        () -> {
          throw new IllegalStateException("An in-memory scan needs no Spark.");
        },
        Long.MAX_VALUE);
  }

  /**
   * Returns a source over rows in memory, which scans in Spark once rows times atoms exceeds {@code
   * localCells}.
   */
  static RowSource of(List<Example> rows, Supplier<JavaSparkContext> context, long localCells) {
    return new RowSource(null, rows, Long.MAX_VALUE, context, localCells);
  }

  /**
   * Returns the rows as blocks in the cluster if {@code count} rows are too many for the driver,
   * and otherwise null.
   */
  @Nullable RowBlocks blocksIfLarge(long count, Scaling scaling) {
    long bytes = Double.BYTES * count * (scaling.center().length + 1);
    boolean fits =
        count <= MOST_BROADCAST_ROWS
            && bytes
                <= Math.min(mostBroadcastBytes, Runtime.getRuntime().maxMemory() / TABLE_COPIES);
    return fits ? null : blocks(scaling);
  }

  /**
   * Returns the rows as blocks in the cluster if summing the products of all pairs of RBF atoms is
   * estimated to be quicker than scanning {@code count} rows in every round, and otherwise null.
   *
   * @param atoms the number of atoms in both dictionaries
   * @param runs the number of runs that share the scans
   */
  @Nullable RowBlocks blocksIfQuicker(
      long count, int atoms, int rounds, int runs, Scaling scaling) {
    return count * atoms > localCells
            && pairsAreQuicker(atoms, rounds, runs, BlasGram.isFaster(atoms))
        ? blocks(scaling)
        : null;
  }

  /** Compares the two paths' times for one row and one atom. Both must evaluate that atom once. */
  static boolean pairsAreQuicker(int atoms, int rounds, int runs, boolean nativeBlas) {
    // The runs share about half of a scan's work.
    double scans = rounds * ROUND_NANOS * (1 + runs) / 2;
    double pairs = atoms / 2.0 * (nativeBlas ? NATIVE_PRODUCT_NANOS : PRODUCT_NANOS);
    return AtomGram.takesOnePass(atoms) && pairs < scans;
  }

  private @Nullable RowBlocks blocks(Scaling scaling) {
    return data == null ? null : new RowBlocks(data.examples(), scaling, data.aggregationDepth());
  }

  /** Some rows, laid out like a block of {@link RowBlocks}, and their hashes. */
  private record Part(double[][] columns, long[] keys) implements Serializable {
    static Iterator<Serialized<Part>> of(
        Iterator<Example> pseudoLabeled, Scaling scaling, long seed) {
      return Iterators.map(
          Iterators.batches(pseudoLabeled, PART_ROWS),
          batch ->
              new Serialized<>(
                  new Part(
                      RowBlocks.columns(batch, scaling),
                      batch.stream().mapToLong(row -> row.key(seed)).toArray())));
    }
  }

  private List<Part> parts(Scaling scaling, long seed) {
    List<Serialized<Part>> found = new ArrayList<>();
    if (data == null) {
      Part.of(rows.stream().filter(RowBlocks::isPseudoLabeled).iterator(), scaling, seed)
          .forEachRemaining(found::add);
    } else {
      found.addAll(
          data.examples()
              .filter(RowBlocks::isPseudoLabeled)
              .mapPartitions(pseudoLabeled -> Part.of(pseudoLabeled, scaling, seed))
              .collect());
    }
    return found.stream().map(Serialized::get).toList();
  }

  /**
   * Collects all unlabeled rows in one more pass, and returns a table of the labeled rows followed
   * by those, in hash order.
   */
  ColumnTable collect(ColumnTable labeled, Scaling scaling, long seed) {
    List<Part> parts = parts(scaling, seed);
    int width = labeled.columns().length;
    long[] keys = parts.stream().flatMapToLong(part -> Arrays.stream(part.keys())).toArray();
    double[] weights =
        parts.stream().flatMapToDouble(part -> Arrays.stream(part.columns()[width])).toArray();
    long[] order =
        KeyOrder.sort(
            LongStream.range(0, keys.length).toArray(), i -> keys[(int) i], i -> weights[(int) i]);
    int[] places = new int[order.length];
    for (int rank = 0; rank < order.length; rank++) {
      places[(int) order[rank]] = labeled.labeled() + rank;
    }
    ColumnTable table = labeled.withRoomFor(order.length);
    IntStream.rangeClosed(0, width)
        .parallel()
        .forEach(
            j -> {
              double[] column = j < width ? table.columns()[j] : table.weights();
              int next = 0;
              for (Part part : parts) {
                for (double value : part.columns()[j]) {
                  column[places[next++]] = value;
                }
              }
            });
    return table;
  }
}
