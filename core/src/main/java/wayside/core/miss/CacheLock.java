package wayside.core.miss;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import wayside.core.message.NodeId;
import wayside.core.time.Clock;

/**
 * Collapses a station's requests for one document: one fetch holds the lock, and the others wait.
 *
 * <p>Locks can deadlock across stations. While routes change, two stations may pass requests for
 * one document to each other, or several round a ring, and each request then waits for the next
 * station's lock. So once the holder has passed its own request on, a request from another station
 * stops waiting and goes to the origin: at once if it came from the neighbour that the holder is
 * waiting for, and otherwise after a while.
 */
final class CacheLock<R> {
  private static final long RING_TIMEOUT_NANOS = Duration.ofSeconds(5).toNanos();

  /** No client would notice a background fetch that hangs, so after this its lock can be taken. */
  private static final long BACKGROUND_TIMEOUT_NANOS = Duration.ofSeconds(5).toNanos();

  private final Clock clock;
  private final long overdueAtNanos;
  private final List<Fetch<R>> waiting = new ArrayList<>();
  private final List<Clock.Timer> timeouts = new ArrayList<>();
  private @Nullable NodeId passedTo;
  private @Nullable R result;
  private boolean released;

  CacheLock(Clock clock, boolean background) {
    this.clock = clock;
    this.overdueAtNanos = background ? clock.nanos() + BACKGROUND_TIMEOUT_NANOS : Long.MAX_VALUE;
  }

  boolean isOverdue() {
    return clock.nanos() > overdueAtNanos;
  }

  void await(Fetch<R> fetch) {
    synchronized (this) {
      if (!released) {
        waiting.add(fetch);
        limitWait(fetch);
        return;
      }
    }
    fetch.afterWait(result);
  }

  /** The holder now waits for this neighbour. */
  synchronized void passedTo(NodeId neighbour) {
    if (!released) {
      passedTo = neighbour;
      waiting.forEach(this::limitWait);
    }
  }

  void release(@Nullable R outcome) {
    synchronized (this) {
      if (released) {
        return;
      }
      released = true;
      result = outcome;
    }
    // Nothing changes the lists any more, so the hosts can be called without the monitor.
    timeouts.forEach(Clock.Timer::cancel);
    waiting.forEach(fetch -> fetch.afterWait(outcome));
  }

  private void limitWait(Fetch<R> fetch) {
    List<NodeId> trail = fetch.request.trail();
    if (passedTo == null || trail.isEmpty()) {
      return;
    }
    boolean deadlocked = passedTo.equals(trail.get(trail.size() - 1));
    Runnable timeout =
        () -> {
          if (stopWaiting(fetch)) {
            fetch.giveUp();
          }
        };
    timeouts.add(clock.after(deadlocked ? 0 : RING_TIMEOUT_NANOS, timeout));
  }

  private synchronized boolean stopWaiting(Fetch<R> fetch) {
    return !released && waiting.remove(fetch);
  }
}
