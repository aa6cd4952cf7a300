package wayside.node.membership;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;
import wayside.core.time.Clock;
import wayside.node.http.ProxyError;
import wayside.node.http.Url;
import wayside.node.peer.Greeting;
import wayside.node.peer.Refusal;

/** An address that this node keeps greeting. */
final class Contact {
  /** Why it is greeted. */
  enum Tie {
    LISTED,
    /** It was discovered, and is among the nearest. */
    CHOSEN,
    /** It greeted first, or is no longer chosen. */
    GUEST
  }

  private static final Logger LOG = LoggerFactory.getLogger(Contact.class);

  private static final long HEARTBEAT_NANOS = Duration.ofSeconds(5).toNanos();
  private static final long FIRST_RETRY_NANOS = Duration.ofMillis(125).toNanos();
  private static final int MAX_DOUBLINGS = 4;

  /** A node that was not listed is given up after about ten minutes of silence. */
  private static final int MAX_FAILURES_UNLISTED = 200;

  private static final int MAX_LATE_ANSWERS = 2;

  final Url url;
  Tie tie;
  @Nullable Greeting last;
  @Nullable Neighbour neighbour;
  @Nullable String trouble = "not yet greeted";
  @Nullable CompletableFuture<Boolean> greeting;
  Clock.@Nullable Timer next;
  int failures;
  long greetedAtNanos;

  /** The serial number of the last greeting that it was sent. */
  long toldSerial;

  Contact(Url url, Tie tie) {
    this.url = url;
    this.tie = tie;
  }

  long pauseNanos() {
    return failures == 0
        ? HEARTBEAT_NANOS
        : FIRST_RETRY_NANOS << Math.min(failures - 1, MAX_DOUBLINGS);
  }

  /**
   * Whether a neighbour may be only busy, or behind a lossy link. Its routes are too much to lose
   * over one late greeting, and one that it outran with another reply does not count at all.
   */
  boolean forgives(Throwable failure) {
    if (neighbour == null || !(failure instanceof ProxyError error) || error.status() != 504) {
      return false;
    }
    failures = neighbour.watch.hasRepliedSince(greetedAtNanos) ? 1 : failures + 1;
    return failures <= MAX_LATE_ANSWERS;
  }

  void noteFailure(Throwable failure) {
    String cause = String.valueOf(failure.getMessage());
    if (!cause.equals(trouble)) {
      boolean misconfigured =
          failure instanceof IllegalArgumentException
              || (failure instanceof Refusal refusal && refusal.status() != 503);
      LOG.atLevel(misconfigured ? Level.WARN : Level.INFO)
          .log("The peer at {} is down: {}", url.authority(), cause);
    }
    trouble = cause;
    failures = Math.min(failures, MAX_FAILURES_UNLISTED) + 1;
  }

  boolean isFailing() {
    return neighbour == null && failures > 0;
  }

  boolean isGone() {
    return tie == Tie.GUEST && failures > MAX_FAILURES_UNLISTED;
  }

  void cancelNext() {
    if (next != null) {
      next.cancel();
    }
  }

  PeerState state() {
    return new PeerState(url, last == null ? null : last.profile(), trouble);
  }
}
