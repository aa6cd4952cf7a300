package wayside.node.disk;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import wayside.core.time.Uptime;

/**
 * What is wrong with the disk, for health, the log and the counters. A fault lasts until a write
 * works again. An event, such as dropped work, is over at once, and is told of for a while.
 */
final class Trouble {
  static final String BEHIND = "the disk cannot keep up";

  private static final Logger LOG = LoggerFactory.getLogger(Trouble.class);

  /** How long health tells of an event, and the least time between two lines of a kind. */
  private static final long QUIET_NANOS = Duration.ofSeconds(10).toNanos();

  private final Uptime uptime;
  private final Map<Dropped, Long> counts = new EnumMap<>(Dropped.class);
  private volatile @Nullable String fault;
  private boolean faultIsLogged;
  private long faultLoggedAtNanos;
  private @Nullable String event;
  private long eventAtNanos;
  private long eventLoggedAtNanos;

  Trouble(Uptime uptime) {
    this.uptime = uptime;
    faultLoggedAtNanos = uptime.nanos() - QUIET_NANOS;
    eventLoggedAtNanos = faultLoggedAtNanos;
  }

  synchronized void report(String what) {
    fault = what;
    if (!faultIsLogged && uptime.nanos() - faultLoggedAtNanos >= QUIET_NANOS) {
      faultIsLogged = true;
      faultLoggedAtNanos = uptime.nanos();
      LOG.warn("Trouble with the disk tier: {}", what);
    }
  }

  void report(String attempt, IOException failure) {
    report("cannot " + attempt + ": " + reason(failure));
  }

  void clear() {
    if (fault != null) {
      endFault();
    }
  }

  private synchronized void endFault() {
    if (faultIsLogged) {
      LOG.info("The disk tier is storing again");
    }
    fault = null;
    faultIsLogged = false;
  }

  /** Counts work that a fault explains, or that this tier could never do. */
  synchronized void count(Dropped kind) {
    counts.merge(kind, 1L, Long::sum);
  }

  /** Counts work that was dropped, and tells why. */
  synchronized void drop(Dropped kind, String why) {
    count(kind);
    event = "%s (%s: %d dropped so far)".formatted(why, kind.label(), countOf(kind));
    eventAtNanos = uptime.nanos();
    if (eventAtNanos - eventLoggedAtNanos >= QUIET_NANOS) {
      announce(event);
    }
  }

  /** Tells of an event that is too rare to flood the log. */
  synchronized void announce(String what) {
    event = what;
    eventAtNanos = uptime.nanos();
    eventLoggedAtNanos = eventAtNanos;
    LOG.warn("Trouble with the disk tier: {}", what);
  }

  synchronized long countOf(Dropped kind) {
    return counts.getOrDefault(kind, 0L);
  }

  synchronized Optional<String> current() {
    boolean isRecent = uptime.nanos() - eventAtNanos < QUIET_NANOS;
    return Optional.ofNullable(fault != null ? fault : isRecent ? event : null);
  }

  /** Some exceptions give the file in their message, and the reason only in their type. */
  static String reason(IOException failure) {
    if (failure instanceof AccessDeniedException) {
      return "no permission for " + failure.getMessage();
    }
    if (failure instanceof FileAlreadyExistsException) {
      return "a file is in the way at " + failure.getMessage();
    }
    if (failure instanceof NoSuchFileException) {
      return "there is no " + failure.getMessage();
    }
    return Objects.requireNonNullElse(failure.getMessage(), failure.toString());
  }
}
