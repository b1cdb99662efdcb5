package coupledml.cluster;

import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/**
 * Splits a single partition among several tasks, for work that costs far more than reading the
 * rows.
 */
public final class Slices {
  private static final int FEWEST_ROWS = 200;
  private static final int MOST_SLICES = 64;

  /** Each core gets several slices, so that the progress bar advances. */
  private static final int PER_CORE = 4;

  private Slices() {}

  /**
   * Returns the same rows in the same order, in more partitions. Spark's internal rows cannot be
   * shuffled, so each task reads all the rows and keeps only its own range. {@code rows} must
   * therefore give the same order every time.
   */
  public static <T> JavaRDD<T> of(JavaRDD<T> rows, long count) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(rows.context());
    long slices =
        Math.min(
            count / FEWEST_ROWS, Math.min(MOST_SLICES, PER_CORE * context.defaultParallelism()));
    if (slices < 2 || rows.getNumPartitions() > 1) {
      return rows;
    }
    JavaPairRDD<T, Long> numbered = rows.zipWithIndex();
    JavaRDD<T> all = context.emptyRDD();
    for (long slice = 0; slice < slices; slice++) {
      long own = slice;
      all =
          all.union(
              numbered
                  .filter(row -> Math.min(slices - 1, row._2() * slices / count) == own)
                  .map(Tuple2::_1));
    }
    return all;
  }
}
