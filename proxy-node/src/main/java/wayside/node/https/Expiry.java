package wayside.node.https;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Consumer;
import wayside.core.time.Uptime;
import wayside.node.disk.WallClock;

/** Watches for the end of the site's certificate, by a clock that may be wrong. Thread-safe. */
public final class Expiry {
  private static final Duration NOTICE = Duration.ofDays(60);
  private static final long REMINDER_NANOS = Duration.ofDays(1).toNanos();

  private final Instant end;
  private final WallClock clock;
  private final Uptime uptime;
  private final Consumer<String> log;

  private volatile boolean ended;
  private String lastWarning = "";
  private long warnedAtNanos;

  public Expiry(Instant end, WallClock clock, Uptime uptime, Consumer<String> log) {
    this.end = end;
    this.clock = clock;
    this.uptime = uptime;
    this.log = log;
  }

  /** As of the last check. Every request asks, so it takes no lock. */
  public boolean hasEnded() {
    return ended;
  }

  /** What the operator must know. A clock that no origin has confirmed only gets a line of log. */
  public synchronized Optional<String> check() {
    Optional<Instant> now = clock.trusted();
    ended = now.filter(end::isBefore).isPresent();
    Optional<String> trouble = now.flatMap(this::troubleAt);
    trouble.or(this::suspicion).ifPresent(this::warn);
    return trouble;
  }

  private Optional<String> troubleAt(Instant now) {
    if (!isNearEnd(now)) {
      return Optional.empty();
    }
    String state =
        end.isBefore(now)
            ? "ended at %s, so its hosts are tunnelled, not cached"
            : "ends at %s, and its hosts will then be tunnelled, not cached";
    return Optional.of(
        "The site certificate "
            + state.formatted(end)
            + "; run 'wayside ca' again, and restart with the new site.pem");
  }

  private Optional<String> suspicion() {
    return clock
        .presumed()
        .filter(this::isNearEnd)
        .map(
            now ->
                "The site certificate is valid until %s, which is near or past if the clock is right"
                    .formatted(end));
  }

  private boolean isNearEnd(Instant now) {
    return now.isAfter(end.minus(NOTICE));
  }

  private void warn(String warning) {
    if (!warning.equals(lastWarning) || uptime.nanos() - warnedAtNanos >= REMINDER_NANOS) {
      lastWarning = warning;
      warnedAtNanos = uptime.nanos();
      log.accept(warning);
    }
  }
}
