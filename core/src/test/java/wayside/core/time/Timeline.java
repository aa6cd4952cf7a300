package wayside.core.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;

/** An event queue: time passes only when it is told to. */
public final class Timeline implements Clock {
  private record Event(long atNanos, long order, Runnable task) {}

  private final NavigableSet<Event> queue =
      new TreeSet<>(Comparator.comparingLong(Event::atNanos).thenComparingLong(Event::order));
  private long nowNanos;
  private long scheduled;

  @Override
  public long nanos() {
    return nowNanos;
  }

  @Override
  public Timer after(long delayNanos, Runnable task) {
    assertThat(delayNanos).isNotNegative();
    Event event = new Event(Math.addExact(nowNanos, delayNanos), scheduled++, task);
    queue.add(event);
    return () -> queue.remove(event);
  }

  public void pass(Duration time) {
    long until = nowNanos + time.toNanos();
    while (!queue.isEmpty() && queue.first().atNanos() <= until) {
      step();
    }
    nowNanos = until;
  }

  public void step() {
    Event event = Objects.requireNonNull(queue.pollFirst(), "nothing is left to happen");
    nowNanos = event.atNanos();
    event.task().run();
  }

  public boolean isIdle() {
    return queue.isEmpty();
  }
}
