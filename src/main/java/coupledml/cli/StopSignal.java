package coupledml.cli;

import coupledml.math.Cancellation;
import java.util.concurrent.CountDownLatch;
import org.apache.hadoop.util.ShutdownHookManager;

/**
 * Lets SIGINT and SIGTERM cancel a command. Java runs the command on while it shuts down, so it
 * could still replace its output, or be halted halfway through that.
 */
final class StopSignal implements AutoCloseable {
  // Ahead of Spark's hook (40), and of the one that deletes staging folders (10).
  private static final int PRIORITY = 100;

  private final Cancellation cancellation = new Cancellation();
  private final CountDownLatch ended = new CountDownLatch(1);
  private final Runnable hook = this::stop;
  private boolean listening;

  /** This starts Hadoop's log, so it must come after the session has set that up. */
  <T, E extends Exception> T during(Cancellation.Work<T, E> work) throws E {
    ShutdownHookManager.get().addShutdownHook(hook, PRIORITY);
    listening = true;
    return cancellation.run(work);
  }

  boolean received() {
    return cancellation.isCancelled();
  }

  private void stop() {
    cancellation.cancel();
    try {
      ended.await();
    } catch (InterruptedException timeIsUp) {
      // Hadoop gives a hook 30 seconds.
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    ended.countDown();
    try {
      if (listening) {
        ShutdownHookManager.get().removeShutdownHook(hook);
      }
    } catch (IllegalStateException shuttingDown) {
      // The hook now returns at once.
    }
  }
}
