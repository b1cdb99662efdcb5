package coupledml.job;

import java.io.PrintWriter;
import java.util.concurrent.TimeUnit;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.jspecify.annotations.Nullable;

/**
 * Tells on standard error what is going on. A terminal gets a bar over the running stage's tasks; a
 * log gets that bar as a line every ten seconds.
 */
public final class Progress extends SparkListener {
  private static final int BAR = 24;
  private static final long LOG_INTERVAL = TimeUnit.SECONDS.toNanos(10);

  private final PrintWriter err;
  private final boolean quiet;
  private final boolean terminal = Boolean.getBoolean("coupledml.terminal");
  private long lastLine = System.nanoTime();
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

  private void draw() {
    if (step == null || tasks == 0) {
      return;
    }
    int filled = (int) ((long) BAR * done / tasks);
    String bar =
        "  ["
            + "#".repeat(filled)
            + ".".repeat(BAR - filled)
            + "] "
            + done
            + "/"
            + tasks
            + " "
            + activity.substring(0, Math.min(activity.length(), 40));
    if (terminal) {
      err.print("\r" + bar + "\033[K");
      err.flush();
    } else if (System.nanoTime() - lastLine > LOG_INTERVAL) {
      err.println(bar.stripTrailing());
      lastLine = System.nanoTime();
    }
  }
}
