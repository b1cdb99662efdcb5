package coupledml.cluster;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;

/** Runs independent pieces of work as the tasks of one Spark job. */
public final class Tasks {
  private static final String DESCRIPTION = "spark.job.description";

  private Tasks() {}

  /** The results of tasks 0 to {@code count - 1}. The description labels the progress bar. */
  public static <T extends Serializable> List<T> run(
      JavaSparkContext context, String description, int count, Function<Integer, T> task) {
    String before = context.getLocalProperty(DESCRIPTION);
    context.setLocalProperty(DESCRIPTION, description);
    try {
      return context
          .parallelize(IntStream.range(0, count).boxed().toList(), count)
          .map(number -> new Serialized<>(task.call(number)))
          .collect()
          .stream()
          .map(Serialized::get)
          .toList();
    } finally {
      context.setLocalProperty(DESCRIPTION, before);
    }
  }

  /** Where a task's share begins when items are split evenly. */
  public static int boundary(int task, int tasks, int items) {
    return (int) ((long) task * items / tasks);
  }
}
