package coupledml.cluster;

import java.io.Serializable;
import java.util.List;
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

  /** Consecutive rows, which are shuffled together. */
  private record Run<T>(List<T> rows) implements Serializable {}

  /** Sends each run of rows to the task whose range holds the run's first row. */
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
    // Short runs keep the tasks about equally long.
    int perRun = Math.max(1, fewestPerTask / 4);
    return rows.zipWithIndex()
        .mapPartitionsToPair(all -> Iterators.map(Iterators.batches(all, perRun), Spreading::keyed))
        .repartitionAndSortWithinPartitions(new ByPosition(tasks, count))
        .flatMap(run -> run._2().get().rows().iterator());
  }

  private static <T> Tuple2<Long, Serialized<Run<T>>> keyed(List<Tuple2<T, Long>> numbered) {
    Run<T> run = new Run<>(numbered.stream().map(Tuple2::_1).toList());
    return new Tuple2<>(numbered.get(0)._2(), new Serialized<>(run));
  }
}
