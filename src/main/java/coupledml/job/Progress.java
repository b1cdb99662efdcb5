package coupledml.job;

import java.io.PrintWriter;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.jspecify.annotations.Nullable;

/**
 * Reports progress on standard error. On a terminal it draws a bar of the running stage's tasks, or
 * of the rows that the driver has scored, with the elapsed seconds. In a log it writes that bar as
 * a line, every few seconds at first and less often later.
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
  private final LongSupplier clock;
  private final long started;
  private long lastLine;
  private @Nullable Timer timer;
  private @Nullable String step;
  private String activity = "";
  private int tasks;
  private int done;
  private boolean showsTimeLeft;
  private long workStarted;
  private long lastDone;

  public Progress(PrintWriter err, boolean quiet) {
    this(err, quiet, System::nanoTime);
  }

  Progress(PrintWriter err, boolean quiet, LongSupplier clock) {
    this.err = err;
    this.quiet = quiet;
    this.clock = clock;
    this.started = clock.getAsLong();
    this.lastLine = started;
  }

  public synchronized void step(String description) {
    if (!quiet) {
      line(description);
      step = description;
      showsTimeLeft = false;
      // Redraw on a timer, because the driver also works between Spark's events.
      timer = new Timer("coupledml-progress", true);
      timer.schedule(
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

  /** Starts a step whose tasks take about equally long, so that the time left can be estimated. */
  public synchronized void stepWithTimeLeft(String description) {
    step(description);
    showsTimeLeft = true;
    expect(0, "");
  }

  /** Empties the bar, for this many units of work. */
  public synchronized void expect(int units, String description) {
    activity = description;
    tasks = units;
    done = 0;
    workStarted = clock.getAsLong();
  }

  public synchronized void advance(int units) {
    done = Math.min(tasks, done + units);
    lastDone = clock.getAsLong();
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
    if (timer != null) {
      timer.cancel();
      timer = null;
    }
  }

  private void line(String text) {
    pause();
    err.println(text);
    lastLine = clock.getAsLong();
  }

  @Override
  public synchronized void onStageSubmitted(SparkListenerStageSubmitted event) {
    String description =
        event.properties() == null
            ? ""
            : event
                .properties()
                .getProperty("spark.job.description", "")
                .lines()
                .findFirst()
                .orElse("");
    expect(event.stageInfo().numTasks(), description);
    draw();
  }

  @Override
  public synchronized void onTaskEnd(SparkListenerTaskEnd event) {
    advance(1);
    draw();
  }

  /** Extrapolates from the pace until the last finished unit. It is empty while there is none. */
  private String timeLeft() {
    // A stage that only prepares the rows ends within seconds, and must not promise a quick end.
    if (!showsTimeLeft
        || done == 0
        || done == tasks
        || clock.getAsLong() - workStarted < LOG_INTERVAL) {
      return "";
    }
    double nanos =
        (double) (lastDone - workStarted) * tasks / done - (clock.getAsLong() - workStarted);
    long seconds = Math.max(1, Math.round(nanos / 1e9));
    return "(about "
        + (seconds < 120 ? seconds + " s" : Math.round(seconds / 60.0) + " min")
        + " left)";
  }

  synchronized void draw() {
    if (step == null) {
      return;
    }
    int filled = (int) ((long) BAR * done / Math.max(1, tasks));
    long elapsed = clock.getAsLong() - started;
    String label = activity.substring(0, Math.min(activity.length(), 40));
    String bar =
        "  ["
            + "#".repeat(filled)
            + ".".repeat(BAR - filled)
            + "] "
            + TimeUnit.NANOSECONDS.toSeconds(elapsed)
            + " s "
            + (tasks == 0 ? "" : done + "/" + tasks + " ")
            + (label + " " + timeLeft()).strip();
    if (terminal) {
      err.print("\r" + bar + "\033[K");
      err.flush();
    } else if (clock.getAsLong() - lastLine > Math.max(LOG_INTERVAL, elapsed / LOG_BACKOFF)) {
      err.println(bar.stripTrailing());
      lastLine = clock.getAsLong();
    }
  }
}
