package wayside.node.wire;

import java.time.Duration;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import wayside.core.time.Uptime;

/** Counts what a node gives up for want of room, and tells its health and its log. */
public final class Overload {
  private static final Logger LOG = LoggerFactory.getLogger(Overload.class);

  /** How long health tells of an event, and the log is silent about others of its kind. */
  private static final long QUIET_NANOS = Duration.ofSeconds(10).toNanos();

  /** What was given up. */
  public enum Action {
    REFUSED_CONNECTION,
    REFUSED_REQUEST,
    REFUSED_HEAD,
    RESET_STALLED,
    CLOSED_FLOOD,
    NOT_KEPT;

    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  private final Uptime uptime;
  private final Map<Action, Long> counts = new EnumMap<>(Action.class);
  private final Map<Action, Long> loggedAtNanos = new EnumMap<>(Action.class);
  private @Nullable String latest;
  private long latestAtNanos;

  public Overload(Uptime uptime) {
    this.uptime = uptime;
  }

  public void note(Action action, String what) {
    long now = uptime.nanos();
    long count;
    synchronized (this) {
      count = counts.merge(action, 1L, Long::sum);
      if (action != Action.NOT_KEPT) { // Its client is still served.
        latest = what;
        latestAtNanos = now;
      }
      Long loggedAt = loggedAtNanos.get(action);
      if (loggedAt != null && now - loggedAt < QUIET_NANOS) {
        return;
      }
      loggedAtNanos.put(action, now);
    }
    LOG.warn("Overloaded: {} ({}: {} so far)", what, action.label(), count);
  }

  public synchronized long count(Action action) {
    return counts.getOrDefault(action, 0L);
  }

  /** The latest refusal or reset, if it was recent. */
  public synchronized Optional<String> trouble() {
    return Optional.ofNullable(latest).filter(what -> uptime.nanos() - latestAtNanos < QUIET_NANOS);
  }
}
