package coupledml.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ProgressTest {
  private final StringWriter log = new StringWriter();
  private final AtomicLong seconds = new AtomicLong();
  private final Progress progress =
      new Progress(
          new PrintWriter(log, true), false, () -> TimeUnit.SECONDS.toNanos(seconds.get()));

  /** Finishes a quarter of the work in ten seconds, and draws the bar five seconds later. */
  private String barAfterAQuarter() {
    // Holding the lock keeps the timer from drawing in between.
    synchronized (progress) {
      progress.expect(100, "rows");
      seconds.set(10);
      progress.advance(25);
      seconds.set(15);
      progress.draw();
      progress.pause();
    }
    return log.toString();
  }

  @Test
  void theTimeLeftFollowsThePaceSoFar() {
    progress.stepWithTimeLeft("Explaining");

    assertThat(barAfterAQuarter()).contains("15 s 25/100 rows (about 25 s left)");
  }

  @Test
  void aStepOfUnequalTasksGivesNoEstimate() {
    progress.step("Training");

    assertThat(barAfterAQuarter()).contains("15 s 25/100 rows").doesNotContain("left");
  }
}
