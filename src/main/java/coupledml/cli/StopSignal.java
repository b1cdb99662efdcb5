package coupledml.cli;

import coupledml.math.Cancellation;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.concurrent.CountDownLatch;
import org.apache.hadoop.util.ShutdownHookManager;
import org.jspecify.annotations.Nullable;

/**
 * Cancels a command on SIGINT or SIGTERM. Otherwise Java would keep running the command during
 * shutdown, and it could still replace its output or be halted halfway through doing so.
 *
 * <p>The command is also cancelled if a background thread runs out of memory, since it might
 * otherwise wait for that thread forever.
 */
final class StopSignal implements AutoCloseable {
  // This shutdown hook must run before Spark's (priority 40) and before the one that deletes
  // staging folders (10).
  private static final int PRIORITY = 100;

  private final Cancellation cancellation = new Cancellation();
  private final CountDownLatch ended = new CountDownLatch(1);
  private final Runnable hook = this::stop;
  private final Thread.@Nullable UncaughtExceptionHandler outerHandler =
      Thread.getDefaultUncaughtExceptionHandler();
  private boolean listening;
  private volatile @Nullable OutOfMemoryError outOfMemory;
  private volatile boolean sparkIsExiting;

  /**
   * Runs the work so that a signal cancels it. This initialises Hadoop's logging, so call it only
   * after the session has configured the logs.
   */
  <T, E extends Exception> T during(Cancellation.Work<T, E> work) throws E {
    ShutdownHookManager.get().addShutdownHook(hook, PRIORITY);
    Thread.setDefaultUncaughtExceptionHandler(this::uncaught);
    listening = true;
    return cancellation.run(work);
  }

  boolean received() {
    return cancellation.isCancelled();
  }

  /** Says why the command was stopped, and returns its exit status. */
  int report(boolean verbose, PrintWriter err) {
    OutOfMemoryError error = outOfMemory;
    if (error != null) {
      return Failures.report(error, verbose, err);
    }
    if (sparkIsExiting) {
      err.println(
          "Failed: Spark stopped on a fatal error, most likely out of memory; "
              + Shortages.heapAdvice());
      return Main.FAILED;
    }
    err.println("Interrupted.");
    return Main.INTERRUPTED;
  }

  private void uncaught(Thread thread, Throwable failure) {
    if (failure instanceof OutOfMemoryError error) {
      outOfMemory = error;
      cancellation.cancel();
    } else if (outerHandler != null) {
      outerHandler.uncaughtException(thread, failure);
    } else if (outOfMemory == null) {
      System.err.print("Exception in thread \"" + thread.getName() + "\" ");
      failure.printStackTrace(System.err);
    }
  }

  /**
   * Returns whether Spark called exit. A shutdown hook is not told who did, but the calling thread
   * is still blocked in that call and shows in the stack traces.
   */
  private static boolean isExitCalledBySpark() {
    return Thread.getAllStackTraces().values().stream()
        .flatMap(Arrays::stream)
        .anyMatch(frame -> frame.getClassName().endsWith(".SparkUncaughtExceptionHandler"));
  }

  private void stop() {
    try {
      sparkIsExiting = isExitCalledBySpark();
    } finally {
      cancellation.cancel();
    }
    try {
      ended.await();
    } catch (InterruptedException timeIsUp) {
      // Hadoop gives a hook 30 seconds.
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    Thread.setDefaultUncaughtExceptionHandler(outerHandler);
    ended.countDown();
    try {
      if (listening) {
        ShutdownHookManager.get().removeShutdownHook(hook);
      }
    } catch (IllegalStateException shuttingDown) {
      // Shutdown has begun, so the hook cannot be removed. It now returns at once anyway.
    }
  }
}
