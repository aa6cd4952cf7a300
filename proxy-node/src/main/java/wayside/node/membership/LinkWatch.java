package wayside.node.membership;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import wayside.core.table.LruTable;
import wayside.core.time.Clock;

/**
 * How long one neighbour is worth waiting for, judged by its replies. Greetings take seconds to
 * give a frozen neighbour up, and clients must not wait for it meanwhile. It belongs to the
 * station's thread.
 */
final class LinkWatch {
  /** From the greeting that silence causes. With it, a stall is known before a fetch times out. */
  private static final long STALL_NANOS = Duration.ofMillis(1_250).toNanos();

  private static final int MAX_TIMED_QUERIES = 256;

  private final Clock clock;
  private final long usualNanos;
  private final Runnable onSilence;
  private final RoundTrips roundTrips = new RoundTrips();
  private final LruTable<Long, Long> queriedAtNanos = new LruTable<>(MAX_TIMED_QUERIES);
  private final Sinks.Many<Boolean> stalls = Sinks.many().replay().latest();
  private volatile boolean stalled;
  private @Nullable Long unansweredSinceNanos;
  private @Nullable Long repliedAtNanos;
  private Clock.@Nullable Timer alarm;

  /** The usual deadline is the least that the link is given. */
  LinkWatch(Clock clock, long usualNanos, Runnable onSilence) {
    this.clock = clock;
    this.usualNanos = usualNanos;
    this.onSilence = onSilence;
  }

  /** Something was sent that wants a reply. */
  void expectReply() {
    if (alarm == null) {
      alarm =
          clock.after(
              deadlineNanos(),
              () -> {
                alarm = clock.after(STALL_NANOS, () -> setStalled(true));
                onSilence.run();
              });
    }
  }

  void replied() {
    repliedAtNanos = clock.nanos();
    if (alarm != null) {
      alarm.cancel();
      alarm = null;
    }
    setStalled(false);
  }

  void repliedTo(long sentAtNanos) {
    roundTrips.add(clock.nanos() - sentAtNanos);
    replied();
  }

  boolean hasRepliedSince(long nanos) {
    return repliedAtNanos != null && repliedAtNanos - nanos > 0;
  }

  void queried(long queryId) {
    queriedAtNanos.put(queryId, clock.nanos());
    if (unansweredSinceNanos == null) {
      unansweredSinceNanos = clock.nanos();
    }
    expectReply();
  }

  /** An answer that missed its deadline counts too: the next deadline is learned from it. */
  void answered(long queryId) {
    unansweredSinceNanos = null;
    Long sentAtNanos = queriedAtNanos.remove(queryId);
    if (sentAtNanos == null) {
      replied();
    } else {
      repliedTo(sentAtNanos);
    }
  }

  /** Whether the neighbour has stalled, or has let a deadline pass and answered no query since. */
  boolean isSilent() {
    return stalled
        || (unansweredSinceNanos != null
            && clock.nanos() - unansweredSinceNanos >= deadlineNanos());
  }

  long deadlineNanos() {
    return Math.max(usualNanos, roundTrips.deadlineNanos());
  }

  /** For any thread: whether it replies to nothing, not even to a greeting. */
  boolean isStalled() {
    return stalled;
  }

  /** For any thread. Signals once it has stalled. */
  Mono<Boolean> stall() {
    return stalls.asFlux().filter(Boolean::booleanValue).next();
  }

  private void setStalled(boolean now) {
    if (stalled != now) {
      stalled = now;
      stalls.tryEmitNext(now);
    }
  }
}
