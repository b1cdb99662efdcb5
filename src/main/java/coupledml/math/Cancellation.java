package coupledml.math;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Stops work on an interrupt. Long loops call {@link #check}, and long parallel streams run in
 * {@link #inPool}. A library may swallow a thread's interrupt, but {@link #cancel} lasts.
 */
public final class Cancellation {
  private static final ThreadLocal<@Nullable Cancellation> CURRENT = new ThreadLocal<>();

  private volatile boolean cancelled;
  private @Nullable Thread runner;

  /** What can be cancelled. */
  public interface Work<T, E extends Exception> {
    T run() throws E;
  }

  /** Throws if this thread's work is to stop. It clears the interrupt, so that cleanup can wait. */
  public static void check() {
    Cancellation current = CURRENT.get();
    if (Thread.interrupted() || (current != null && current.cancelled)) {
      throw interrupted();
    }
  }

  private static CancellationException interrupted() {
    return new CancellationException("The work was interrupted.");
  }

  /** Does the work on this thread. */
  public <T, E extends Exception> T run(Work<T, E> work) throws E {
    Cancellation outer = CURRENT.get();
    CURRENT.set(this);
    synchronized (this) {
      runner = Thread.currentThread();
    }
    try {
      check();
      return work.run();
    } finally {
      CURRENT.set(outer);
      synchronized (this) {
        runner = null;
        if (cancelled) {
          Thread.interrupted(); // Our interrupt must not hit the thread's next work.
        }
      }
    }
  }

  /** Any thread may call this, also before or after the work. */
  public synchronized void cancel() {
    if (!cancelled) {
      cancelled = true;
      if (runner != null) {
        runner.interrupt();
      }
    }
  }

  public boolean isCancelled() {
    return cancelled;
  }

  /**
   * Does the work, with its parallel streams, on new threads that stop when this one is
   * interrupted. The common pool's threads would go on, and a stream cannot be interrupted while it
   * waits for them.
   */
  @SuppressWarnings("unchecked") // The work throws no checked exception but E.
  public static <T, E extends Exception> T inPool(Work<T, E> work) throws E {
    check();
    if (Thread.currentThread() instanceof Worker) {
      return work.run();
    }
    Cancellation shared = new Cancellation();
    Queue<Worker> workers = new ConcurrentLinkedQueue<>();
    ForkJoinPool pool =
        new ForkJoinPool(
            ForkJoinPool.getCommonPoolParallelism() + 1,
            own -> {
              Worker worker = new Worker(own, shared);
              workers.add(worker);
              return worker;
            },
            null,
            false);
    // The pool's own futures would throw a copy of the exception.
    FutureTask<T> result = new FutureTask<>(work::run);
    try {
      pool.execute(result);
      return result.get();
    } catch (InterruptedException e) {
      throw interrupted();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw (E) e.getCause();
    } finally {
      shared.cancel();
      stop(pool, workers);
    }
  }

  /** Does the action for all items side by side, {@link #inPool}. */
  public static <T> void forEach(List<T> items, Consumer<T> action) {
    inPool(
        () -> {
          items.parallelStream().forEach(action);
          return items;
        });
  }

  /**
   * Waits, so that no worker outlives what the caller releases next. One that swallows an interrupt
   * and then blocks gets another.
   */
  private static void stop(ForkJoinPool pool, Iterable<Worker> workers) {
    pool.shutdownNow();
    try {
      while (!pool.awaitTermination(200, TimeUnit.MILLISECONDS)) {
        workers.forEach(Thread::interrupt);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static final class Worker extends ForkJoinWorkerThread {
    private final Cancellation cancellation;

    Worker(ForkJoinPool pool, Cancellation cancellation) {
      super(pool);
      this.cancellation = cancellation;
    }

    @Override
    protected void onStart() {
      CURRENT.set(cancellation);
    }
  }
}
