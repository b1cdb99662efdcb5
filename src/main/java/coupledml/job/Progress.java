package coupledml.job;

import java.io.PrintWriter;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.TimeUnit;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.jspecify.annotations.Nullable;

/**
 * Reports progress on standard error. On a terminal it draws a bar of the running stage's tasks,
 * with the elapsed seconds. In a log it writes that bar as a line, every few seconds at first and
 * less often later.
 */
public final class Progress extends SparkListener {
  private static final int BAR = 24;
  private static final long TICK_MILLIS = 500;
  private static final long LOG_INTERVAL = TimeUnit.SECONDS.toNanos(2);

  /** In a long run, the interval between log lines is the elapsed time divided by this. */
  private static final int LOG_BACKOFF = 20;

  private final PrintWriter err;
  private final boolean quiet;
  private final boolean terminal = Boolean.getBoolean("coupledml.terminal");
  private final long started = System.nanoTime();
  private long lastLine = started;
  private @Nullable Timer clock;
  private @Nullable String step;
  private String activity = "";
  private int tasks;
  private int done;

  public Progress(PrintWriter err, boolean quiet) {
    this.err = err;
    this.quiet = quiet;
  }

  public synchronized void step(String description) {
    if (!quiet) {
      line(description);
      step = description;
      // Redraw on a timer, because the driver also works between Spark's events.
      clock = new Timer("coupledml-progress", true);
      clock.schedule(
          new TimerTask() {
            @Override
            public void run() {
              draw();
            }
          },
          TICK_MILLIS,
          TICK_MILLIS);
    }
  }

  /** Warnings show even when quiet. */
  public synchronized void warn(String warning) {
    line("Warning: " + warning);
  }

  /** Clears the bar, so that results can be printed. */
  public synchronized void pause() {
    if (terminal && step != null) {
      err.print("\r\033[K");
      err.flush();
    }
    step = null;
    if (clock != null) {
      clock.cancel();
      clock = null;
    }
  }

  private void line(String text) {
    pause();
    err.println(text);
    lastLine = System.nanoTime();
  }

  @Override
  public synchronized void onStageSubmitted(SparkListenerStageSubmitted event) {
    activity =
        event.properties() == null
            ? ""
            : event
                .properties()
                .getProperty("spark.job.description", "")
                .lines()
                .findFirst()
                .orElse("");
    tasks = event.stageInfo().numTasks();
    done = 0;
    draw();
  }

  @Override
  public synchronized void onTaskEnd(SparkListenerTaskEnd event) {
    done = Math.min(tasks, done + 1);
    draw();
  }

  private synchronized void draw() {
    if (step == null) {
      return;
    }
    int filled = (int) ((long) BAR * done / Math.max(1, tasks));
    long elapsed = System.nanoTime() - started;
    String bar =
        "  ["
            + "#".repeat(filled)
            + ".".repeat(BAR - filled)
            + "] "
            + TimeUnit.NANOSECONDS.toSeconds(elapsed)
            + " s "
            + (tasks == 0 ? "" : done + "/" + tasks + " ")
            + activity.substring(0, Math.min(activity.length(), 40));
    if (terminal) {
      err.print("\r" + bar + "\033[K");
      err.flush();
    } else if (System.nanoTime() - lastLine > Math.max(LOG_INTERVAL, elapsed / LOG_BACKOFF)) {
      err.println(bar.stripTrailing());
      lastLine = System.nanoTime();
    }
  }
}
