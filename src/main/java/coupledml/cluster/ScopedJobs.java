package coupledml.cluster;

import java.util.UUID;
import org.apache.spark.SparkContext;
import org.jspecify.annotations.Nullable;

/**
 * Tracks the Spark jobs that this thread starts inside a try-with-resources block, and cancels any
 * that are still running when the block ends. Spark itself lets a job continue when the thread that
 * waits for it is interrupted.
 */
public final class ScopedJobs implements AutoCloseable {
  private static final String INTERRUPT_TASKS = "spark.job.interruptOnCancel";

  private final SparkContext context;
  private final String tag = "coupledml-" + UUID.randomUUID();
  private final @Nullable String before;

  public ScopedJobs(SparkContext context) {
    this.context = context;
    this.before = context.getLocalProperty(INTERRUPT_TASKS);
    context.setLocalProperty(INTERRUPT_TASKS, "true");
    context.addJobTag(tag);
  }

  @Override
  public void close() {
    context.removeJobTag(tag);
    context.setLocalProperty(INTERRUPT_TASKS, before);
    if (!context.isStopped()) {
      context.cancelJobsWithTag(tag);
    }
  }
}
