package coupledml.cluster;

import coupledml.math.Cancellation;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;

/** Runs independent pieces of work as the tasks of one Spark job. */
public final class Tasks {
  private static final String DESCRIPTION = "spark.job.description";

  private Tasks() {}

  /** The results of tasks 0 to {@code count - 1}. */
  public static <T extends Serializable> List<T> run(
      JavaSparkContext context, String description, int count, Function<Integer, T> task) {
    JavaRDD<Serialized<T>> results =
        context
            .parallelize(IntStream.range(0, count).boxed().toList(), count)
            .map(number -> new Serialized<>(task.call(number)));
    return collect(results, description);
  }

  /** Runs the job. The description labels the progress bar. */
  public static <T extends Serializable> List<T> collect(
      JavaRDD<Serialized<T>> results, String description) {
    Cancellation.check();
    String before = results.context().getLocalProperty(DESCRIPTION);
    results.context().setLocalProperty(DESCRIPTION, description);
    try {
      return results.collect().stream().map(Serialized::get).toList();
    } finally {
      results.context().setLocalProperty(DESCRIPTION, before);
    }
  }

  /**
   * Returns the index of a task's first item when {@code items} are split evenly among {@code
   * tasks}.
   */
  public static int boundary(int task, int tasks, int items) {
    return (int) ((long) task * items / tasks);
  }

  /** Runs the tasks on the driver's cores, for work too small to be worth a Spark job. */
  public static <T> List<T> onDriver(int count, IntFunction<T> work) {
    return Cancellation.inPool(() -> IntStream.range(0, count).parallel().mapToObj(work).toList());
  }
}
