package wayside.node.membership;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import wayside.core.time.Clock;

class LinkWatchTest {
  private final SteppedClock clock = new SteppedClock();
  private int greetings;
  private long queries;
  private final LinkWatch watch =
      new LinkWatch(clock, MILLISECONDS.toNanos(200), () -> greetings++);

  @Test
  void quickLinkKeepsTheUsualDeadlineAndCausesNoGreeting() {
    answer(50, 3);

    assertThat(deadlineMillis()).isEqualTo(200);
    assertThat(greetings).isZero();
  }

  @Test
  void deadlineFollowsTheLinkUpAndDown() {
    answer(50, 3);

    answer(2, 300);
    assertThat(deadlineMillis()).isGreaterThan(300);
    answer(100, 300);
    assertThat(deadlineMillis()).isBetween(400L, 500L);
    answer(100, 1_900);
    assertThat(deadlineMillis()).isEqualTo(1_000);
    answer(50, 3);
    assertThat(deadlineMillis()).isEqualTo(200);
  }

  @Test
  void frozenNeighbourIsWaitedForOnceAndItsOutageIsNotTakenForTheLinksPace() {
    CompletableFuture<Boolean> stall = watch.stall().toFuture();
    watch.queried(1);
    clock.pass(199);
    watch.queried(2);
    assertThat(watch.isSilent()).isFalse();

    clock.pass(1);
    assertThat(watch.isSilent()).isTrue();
    assertThat(greetings).isEqualTo(1);
    assertThat(watch.isStalled()).isFalse();

    clock.pass(1_500);
    assertThat(watch.isStalled()).isTrue();
    assertThat(stall).isDone();

    clock.pass(3_000);
    watch.answered(1);
    assertThat(watch.isSilent()).isFalse();
    assertThat(watch.stall().toFuture()).isNotDone();
    assertThat(deadlineMillis()).isEqualTo(200);
  }

  @Test
  void neighbourThatGreetsButAnswersNoQueryIsSilentAndNotStalled() {
    watch.queried(1);
    clock.pass(200);
    watch.replied();
    clock.pass(10_000);

    assertThat(watch.isSilent()).isTrue();
    assertThat(watch.isStalled()).isFalse();
  }

  private void answer(int count, long afterMillis) {
    for (int each = 0; each < count; each++) {
      watch.queried(++queries);
      clock.pass(afterMillis);
      watch.answered(queries);
    }
  }

  private long deadlineMillis() {
    return NANOSECONDS.toMillis(watch.deadlineNanos());
  }

  private static final class SteppedClock implements Clock {
    private record Due(long nanos, Runnable task) {}

    private final Queue<Due> timers = new PriorityQueue<>(Comparator.comparingLong(Due::nanos));
    private long nanos;

    @Override
    public long nanos() {
      return nanos;
    }

    @Override
    public Timer after(long delayNanos, Runnable task) {
      Due due = new Due(nanos + delayNanos, task);
      timers.add(due);
      return () -> timers.remove(due);
    }

    void pass(long millis) {
      long end = nanos + MILLISECONDS.toNanos(millis);
      while (!timers.isEmpty() && timers.element().nanos() <= end) {
        Due due = timers.remove();
        nanos = due.nanos();
        due.task().run();
      }
      nanos = end;
    }
  }
}
