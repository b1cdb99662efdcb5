package coupledml.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coupledml.BadInputException;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class CancellationTest {
  private static final double[][] MATRIX = {{2, 1}, {1, 2}};

  @Test
  void anInterruptStopsEveryThreadOfAParallelStream() {
    Thread caller = Thread.currentThread();
    AtomicInteger started = new AtomicInteger();
    AtomicInteger ended = new AtomicInteger();
    assertThatThrownBy(
            () ->
                Cancellation.forEach(
                    List.of(1, 2),
                    item -> {
                      if (started.incrementAndGet() == 2) {
                        caller.interrupt();
                      }
                      try {
                        while (true) {
                          Cholesky.of(MATRIX);
                        }
                      } finally {
                        ended.incrementAndGet();
                      }
                    }))
        .isInstanceOf(CancellationException.class);
    assertThat(ended).hasValue(2);
    assertThat(Cholesky.of(MATRIX).solve(new double[] {0, 0})).hasSize(2);
  }

  @Test
  void aCancellationOutlastsASwallowedInterruptButNotItsWork() {
    Cancellation cancellation = new Cancellation();
    assertThatThrownBy(
            () ->
                cancellation.run(
                    () -> {
                      cancellation.cancel();
                      assertThat(Thread.interrupted()).isTrue();
                      return new LuFactor(MATRIX);
                    }))
        .isInstanceOf(CancellationException.class);
    assertThat(new LuFactor(MATRIX).solve(new double[] {3, 3})).containsExactly(1, 1);
  }

  @Test
  void aWorkerThatSwallowsAnInterruptGetsAnother() {
    Thread caller = Thread.currentThread();
    AtomicInteger interrupts = new AtomicInteger();
    assertThatThrownBy(
            () ->
                Cancellation.inPool(
                    () -> {
                      caller.interrupt();
                      for (int wait = 0; wait < 2; wait++) {
                        try {
                          Thread.sleep(Long.MAX_VALUE);
                        } catch (InterruptedException e) {
                          interrupts.incrementAndGet();
                        }
                      }
                      return interrupts;
                    }))
        .isInstanceOf(CancellationException.class);
    assertThat(interrupts).hasValue(2);
  }

  @Test
  void aFailureInThePoolReachesTheCallerAsItWas() {
    BadInputException refusal = new BadInputException("No.");
    assertThatThrownBy(
            () ->
                Cancellation.inPool(
                    () -> {
                      throw refusal;
                    }))
        .isSameAs(refusal);
  }
}
