package wayside.node.wire;

import io.netty.channel.EventLoop;
import java.time.Duration;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Times the one thing that a connection is waiting for. Most waits end early, so a wait costs a
 * look at the clock: the timer is left running, and set again only when it rings too soon.
 */
public final class Deadline {
  /** What can be waited for. */
  public enum Wait {
    NEXT_MESSAGE,
    HEAD,
    BODY,
    CLAIM,
    WRITE,
    CLOSE
  }

  private final EventLoop loop;
  private final Runnable wake;
  private @Nullable Wait current;
  private long dueNanos;
  private @Nullable ScheduledFuture<?> timer;
  private long timerNanos;

  Deadline(EventLoop loop, Runnable wake) {
    this.loop = loop;
    this.wake = wake;
  }

  /**
   * Whether this wait has outlasted its limit. Asking starts the wait, unless it is already the
   * current one, and has the connection woken when the time is up.
   */
  public boolean isOver(Wait wait, Duration limit) {
    long now = System.nanoTime();
    if (current != wait) {
      current = wait;
      dueNanos = now + limit.toNanos();
    }
    if (dueNanos - now <= 0) {
      return true;
    }
    if (timer == null || dueNanos - timerNanos < 0) {
      stopTimer();
      timerNanos = dueNanos;
      timer = loop.schedule(this::ring, dueNanos - now, TimeUnit.NANOSECONDS);
    }
    return false;
  }

  /** Ends the current wait. */
  public void clear() {
    current = null;
  }

  /** A limit in words, for the message that says it was passed. */
  public static String describe(Duration limit) {
    return limit.toMillisPart() == 0 ? limit.toSeconds() + " s" : limit.toMillis() + " ms";
  }

  public void stopTimer() {
    if (timer != null) {
      timer.cancel(false);
      timer = null;
    }
  }

  private void ring() {
    timer = null;
    wake.run();
  }
}
