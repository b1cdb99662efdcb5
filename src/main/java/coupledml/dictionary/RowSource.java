package coupledml.dictionary;

import coupledml.cluster.Serialized;
import coupledml.data.Example;
import coupledml.data.TrainingData;
import coupledml.math.KeyOrder;
import coupledml.model.predictor.Scaling;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** Where the dictionary learner gets all its unlabeled rows, and where it scans. */
public final class RowSource {
  /** The largest count of rows times atoms that is scanned on the driver. */
  public static final long LOCAL_CELLS = 16L << 20;

  private final BiFunction<Scaling, Long, List<Part>> parts;
  final Supplier<JavaSparkContext> context;
  final long localCells;

  private RowSource(
      BiFunction<Scaling, Long, List<Part>> parts,
      Supplier<JavaSparkContext> context,
      long localCells) {
    this.parts = parts;
    this.context = context;
    this.localCells = localCells;
  }

  /** One more pass over the data, which brings the rows to the driver. */
  public static RowSource of(TrainingData data) {
    return new RowSource(
        (scaling, seed) -> collect(data.examples(), scaling, seed), data::context, LOCAL_CELLS);
  }

  /** Rows in memory, scanned in memory too. */
  public static RowSource inMemory(List<Example> rows) {
    return of(
        rows,
        () -> {
          throw new IllegalStateException("An in-memory scan needs no Spark.");
        },
        Long.MAX_VALUE);
  }

  /** Rows in memory. Past {@code localCells}, the scans go to the context. */
  static RowSource of(List<Example> rows, Supplier<JavaSparkContext> context, long localCells) {
    return new RowSource(
        (scaling, seed) -> List.of(Part.of(rows.iterator(), scaling, seed)), context, localCells);
  }

  /** One partition's rows and their hashes. */
  private record Part(double[][] rows, long[] keys) implements Serializable {
    static Part of(Iterator<Example> examples, Scaling scaling, long seed) {
      List<double[]> rows = new ArrayList<>();
      LongStream.Builder keys = LongStream.builder();
      examples.forEachRemaining(
          example -> {
            if (!example.isLabeled() && example.w() != null) {
              rows.add(ColumnTable.scaled(example, scaling));
              keys.add(example.key(seed));
            }
          });
      return new Part(rows.toArray(double[][]::new), keys.build().toArray());
    }
  }

  private static List<Part> collect(JavaRDD<Example> examples, Scaling scaling, long seed) {
    return examples
        .mapPartitions(rows -> List.of(new Serialized<>(Part.of(rows, scaling, seed))).iterator())
        .collect()
        .stream()
        .map(Serialized::get)
        .toList();
  }

  /** The scaled unlabeled rows that have W, in hash order, each with its weight as a last entry. */
  List<double[]> unlabeled(Scaling scaling, long seed) {
    List<Part> found = parts.apply(scaling, seed);
    List<double[]> rows = found.stream().flatMap(part -> Arrays.stream(part.rows())).toList();
    long[] keys = found.stream().flatMapToLong(part -> Arrays.stream(part.keys())).toArray();
    long[] order =
        KeyOrder.sort(
            LongStream.range(0, keys.length).toArray(),
            i -> keys[(int) i],
            i -> rows.get((int) i)[rows.get((int) i).length - 1]);
    return Arrays.stream(order).mapToObj(i -> rows.get((int) i)).toList();
  }
}
