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
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** Where the dictionary learner gets all its unlabeled rows, and where it scans. */
public interface RowSource {
  /** The largest count of rows times atoms that is scanned on the driver. */
  long LOCAL_CELLS = 16L << 20;

  /** The scaled unlabeled rows that have W, in hash order, each with its weight as a last entry. */
  List<double[]> unlabeled(Scaling scaling, long seed);

  JavaSparkContext context();

  default long localCells() {
    return LOCAL_CELLS;
  }

  /** One more pass over the data, which brings the rows to the driver. */
  static RowSource of(TrainingData data) {
    return new RowSource() {
      @Override
      public List<double[]> unlabeled(Scaling scaling, long seed) {
        return inHashOrder(collect(data.examples(), scaling, seed));
      }

      @Override
      public JavaSparkContext context() {
        return data.context();
      }
    };
  }

  /** Rows in memory, scanned in memory too. */
  static RowSource inMemory(List<Example> rows) {
    return of(
        rows,
        () -> {
          throw new IllegalStateException("An in-memory scan needs no Spark.");
        },
        Long.MAX_VALUE);
  }

  /** Rows in memory. Past {@code localCells}, the scans go to the context. */
  static RowSource of(List<Example> rows, Supplier<JavaSparkContext> context, long localCells) {
    return new RowSource() {
      @Override
      public List<double[]> unlabeled(Scaling scaling, long seed) {
        return inHashOrder(List.of(Part.of(rows.iterator(), scaling, seed)));
      }

      @Override
      public JavaSparkContext context() {
        return context.get();
      }

      @Override
      public long localCells() {
        return localCells;
      }
    };
  }

  /** One partition's rows and their hashes. */
  record Part(double[][] rows, long[] keys) implements Serializable {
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

  private static List<double[]> inHashOrder(List<Part> parts) {
    List<double[]> rows = parts.stream().flatMap(part -> Arrays.stream(part.rows())).toList();
    long[] keys = parts.stream().flatMapToLong(part -> Arrays.stream(part.keys())).toArray();
    long[] order =
        KeyOrder.sort(
            LongStream.range(0, keys.length).toArray(),
            i -> keys[(int) i],
            i -> rows.get((int) i)[rows.get((int) i).length - 1]);
    return Arrays.stream(order).mapToObj(i -> rows.get((int) i)).toList();
  }
}
