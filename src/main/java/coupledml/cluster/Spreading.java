package coupledml.cluster;

import java.io.Serializable;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * Spreads the rows of a few partitions over more tasks, for work that costs far more than a
 * shuffle. The rows keep their order.
 */
public final class Spreading {
  /** Enough tasks for a progress bar to advance, however few cores there are. */
  private static final int FEWEST_WANTED = 32;

  private static final int WANTED_PER_CORE = 4;

  private Spreading() {}

  /** Sends each row to the task whose range holds the row's position. */
  private static final class ByPosition extends Partitioner {
    private static final long serialVersionUID = 1L;

    private final int tasks;
    private final long rows;

    ByPosition(int tasks, long rows) {
      this.tasks = tasks;
      this.rows = rows;
    }

    @Override
    public int numPartitions() {
      return tasks;
    }

    @Override
    public int getPartition(Object position) {
      return (int) Math.min(tasks - 1, (Long) position * tasks / rows);
    }
  }

  /**
   * Returns the same rows in more partitions, or as they are if they already have enough. Every
   * read of {@code rows} must give them in the same order, and no row may point into a reused
   * buffer.
   *
   * @param count the number of rows
   * @param fewestPerTask about how many rows it takes to repay the start of a task
   */
  public static <T extends Serializable> JavaRDD<T> of(
      JavaRDD<T> rows, long count, int fewestPerTask) {
    int wanted = Math.max(FEWEST_WANTED, WANTED_PER_CORE * rows.context().defaultParallelism());
    int tasks = (int) Math.min(wanted, count / fewestPerTask);
    if (tasks <= rows.getNumPartitions()) {
      return rows;
    }
    return rows.zipWithIndex()
        .mapToPair(row -> new Tuple2<>(row._2(), new Serialized<>(row._1())))
        .repartitionAndSortWithinPartitions(new ByPosition(tasks, count))
        .map(row -> row._2().get());
  }
}
