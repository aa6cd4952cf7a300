package wayside.node.disk;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import wayside.core.time.Uptime;

/**
 * The time of day on a machine that may have no battery clock. It is trusted from when an origin's
 * Date agrees with it until it jumps against the uptime. Thread-safe.
 */
public final class WallClock {
  /** A Date is rounded down to the second, and takes a while to arrive. */
  private static final Duration AGREEMENT = Duration.ofSeconds(5);

  private static final Duration JUMP = Duration.ofSeconds(2);

  /** Linux gives its uptime in hundredths of a second, so two processes can differ by this. */
  private static final long BOOT_TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

  /**
   * The machine's current boot.
   *
   * @param elapsed how long ago it was, when the clock is constructed
   */
  public record Boot(UUID id, Duration elapsed) {
    /** Asks Linux. Elsewhere, each process counts as a boot. */
    public static Boot current() {
      try {
        String id = Files.readString(Path.of("/proc/sys/kernel/random/boot_id")).strip();
        String seconds = Files.readString(Path.of("/proc/uptime")).split(" ", 2)[0];
        return new Boot(
            UUID.fromString(id), Duration.ofMillis(Math.round(Double.parseDouble(seconds) * 1000)));
      } catch (IOException | IllegalArgumentException e) {
        return new Boot(UUID.randomUUID(), Duration.ZERO);
      }
    }
  }

  private final Uptime uptime;
  private final InstantSource timeOfDay;
  private final long bootId;
  private final long bootToUptimeNanos;

  /** While trusted, the time of day at uptime 0. It holds still unless the clock jumps. */
  private @Nullable Instant trustedStart;

  private boolean doubted;

  /** The machine's own clock. */
  public WallClock(Uptime uptime) {
    this(uptime, InstantSource.system(), Boot.current());
  }

  public WallClock(Uptime uptime, InstantSource timeOfDay, Boot boot) {
    this.uptime = uptime;
    this.timeOfDay = timeOfDay;
    bootId = boot.id().getMostSignificantBits() ^ boot.id().getLeastSignificantBits();
    bootToUptimeNanos = boot.elapsed().toNanos() - uptime.nanos();
  }

  /** What the clock says, right or wrong. */
  public Instant now() {
    return timeOfDay.instant();
  }

  /** The time of day, if there is reason to believe it. */
  public synchronized Optional<Instant> trusted() {
    Instant now = now();
    if (trustedStart != null && !isWithin(JUMP, trustedStart.plusNanos(uptime.nanos()), now)) {
      trustedStart = null;
      doubted = true;
    }
    return trustedStart == null ? Optional.empty() : Optional.of(now);
  }

  /** The time of day, unless it is untrusted and has jumped or been contradicted. */
  public synchronized Optional<Instant> presumed() {
    return trusted().or(() -> doubted ? Optional.empty() : Optional.of(now()));
  }

  /** Takes the Date of a response just made. One that disagrees proves nothing: it may be wrong. */
  public synchronized void observe(Instant originDate) {
    Instant now = now();
    if (isWithin(AGREEMENT, originDate, now)) {
      trustedStart = now.minusNanos(uptime.nanos());
    } else {
      doubted = true;
    }
  }

  Uptime uptime() {
    return uptime;
  }

  public Stamp stamp() {
    long epochMillis = trusted().map(Instant::toEpochMilli).orElse(Stamp.UNTRUSTED);
    return new Stamp(bootId, sinceBootNanos(), epochMillis);
  }

  /** Never negative; empty if it cannot be known. */
  public OptionalLong nanosSince(Stamp then) {
    return then.bootId() == bootId
        ? nanosSinceInThisBoot(then.sinceBootNanos())
        : nanosSinceTimeOfDay(then.epochMillis());
  }

  OptionalLong nanosSinceInThisBoot(long thenSinceBootNanos) {
    return unlessBackwards(sinceBootNanos() - thenSinceBootNanos, BOOT_TICK_NANOS);
  }

  OptionalLong nanosSinceTimeOfDay(long thenEpochMillis) {
    Optional<Instant> now = trusted();
    if (now.isEmpty() || thenEpochMillis < 0) {
      return OptionalLong.empty();
    }
    long millis = now.get().toEpochMilli() - thenEpochMillis;
    return unlessBackwards(TimeUnit.MILLISECONDS.toNanos(millis), 0);
  }

  long bootId() {
    return bootId;
  }

  private long sinceBootNanos() {
    return uptime.nanos() + bootToUptimeNanos;
  }

  private static OptionalLong unlessBackwards(long nanos, long slackNanos) {
    return nanos < -slackNanos ? OptionalLong.empty() : OptionalLong.of(Math.max(nanos, 0));
  }

  private static boolean isWithin(Duration tolerance, Instant one, Instant other) {
    return one.isAfter(other.minus(tolerance)) && one.isBefore(other.plus(tolerance));
  }
}
