package wayside.node.playlist;

import org.jspecify.annotations.Nullable;

/**
 * One stretch of a track.
 *
 * @param durationNanos how long it plays; 0 if the playlist does not say
 * @param init the initialization section that a player needs before it
 */
public record Segment(Location media, long durationNanos, @Nullable Location init) {
  /** Longer ones are cut to this, so that sums of durations stay far from overflow. */
  static final long MAX_NANOS = 3_600_000_000_000L;

  static long nanosOf(double seconds) {
    return Math.max(0, Math.min(MAX_NANOS, Math.round(seconds * 1e9)));
  }
}
