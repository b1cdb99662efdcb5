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
 * Stops long computations when they are interrupted. Long loops call {@link #check}, and long
 * parallel streams run inside {@link #inPool}. A library may clear a thread's interrupt flag, so
 * {@link #cancel} also sets a flag of its own, which stays set.
 */
public final class Cancellation {
  private static final ThreadLocal<@Nullable Cancellation> CURRENT = new ThreadLocal<>();

  private volatile boolean cancelled;
  private @Nullable Thread runner;

  /** A computation that can be cancelled. */
  public interface Work<T, E extends Exception> {
    T run() throws E;
  }

  /**
   * Throws if this thread was interrupted or its work was cancelled. It clears the interrupt flag,
   * so that cleanup code can still make blocking calls.
   */
  public static void check() {
    Cancellation current = CURRENT.get();
    if (Thread.interrupted() || (current != null && current.cancelled)) {
      throw interrupted();
    }
  }

  private static CancellationException interrupted() {
    return new CancellationException("The work was interrupted.");
  }

  /** Runs the work on this thread, where {@link #cancel} can stop it. */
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
          Thread.interrupted(); // Our interrupt must not affect this thread's next task.
        }
      }
    }
  }

  /** Cancels the work. Any thread may call this, even before the work starts or after it ends. */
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
   * Runs the work and its parallel streams in a new pool, which stops when the calling thread is
   * interrupted. Threads of the common pool would keep running, and a stream that waits for them
   * cannot be interrupted.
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
    // A ForkJoinTask would rethrow a copy of the exception, so use a FutureTask.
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

  /** Applies the action to all items in parallel, inside {@link #inPool}. */
  public static <T> void forEach(List<T> items, Consumer<T> action) {
    inPool(
        () -> {
          items.parallelStream().forEach(action);
          return items;
        });
  }

  /**
   * Stops the workers and waits for them, so that none still uses a resource that the caller is
   * about to release. The interrupt is repeated, in case a worker clears it and then blocks.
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
