package wayside.core.store;

import java.util.List;
import wayside.core.eviction.Resident;

/**
 * The part of a {@link Slot} that knows when its document was last accessed, and the rate that this
 * suggests.
 *
 * <p>The rate is K over the time since the K-th access <em>before</em> the latest, with K = 2 or as
 * many as there were. Counting the latest would make every newcomer look hot; a document that was
 * accessed only once instead has one access in the whole uptime.
 */
abstract class AccessHistory extends Resident {
  private static final byte K = 2;
  private static final long NEVER = Long.MIN_VALUE;
  private static final double MIN_WINDOW_NANOS = 1e6;

  /** Over a century, yet far from overflowing when added to an uptime. */
  private static final long MAX_AGE_NANOS = Long.MAX_VALUE / 2;

  private long latestNanos = NEVER;
  private long previousNanos = NEVER;
  private long windowStartNanos = 0;
  private byte windowAccesses = 1;

  /** Checks a sender's access ages, and returns as many of them as a history holds. */
  static List<Long> usable(List<Long> agesNanos) {
    List<Long> ages = agesNanos.subList(0, Math.min(K, agesNanos.size()));
    long youngest = 0;
    for (long age : ages) {
      if (age < youngest) {
        throw new IllegalArgumentException(
            "access ages must be 0 or more, with the latest first: " + ages);
      }
      youngest = age;
    }
    return ages;
  }

  long latestAccessNanos() {
    return latestNanos;
  }

  void recordAccess(long nowNanos) {
    startWindow();
    previousNanos = latestNanos;
    latestNanos = nowNanos;
  }

  /**
   * Takes the later of ours and the sender's for each access. Pooling the two would count an access
   * again each time that its document is pushed.
   */
  void adoptAccesses(List<Long> agesNanos, long nowNanos) {
    long latest = Math.max(latestNanos, timeOf(agesNanos, 0, nowNanos));
    long previous = Math.max(previousNanos, timeOf(agesNanos, 1, nowNanos));
    if (latest != latestNanos || previous != previousNanos) {
      latestNanos = latest;
      previousNanos = previous;
      startWindow();
    }
  }

  @Override
  public double accessRateAt(long nowNanos) {
    return windowAccesses
        * 1e9
        / Math.max((double) (nowNanos - windowStartNanos), MIN_WINDOW_NANOS);
  }

  List<Long> agesAt(long nowNanos) {
    if (latestNanos == NEVER) {
      return List.of();
    }
    return previousNanos == NEVER
        ? List.of(nowNanos - latestNanos)
        : List.of(nowNanos - latestNanos, nowNanos - previousNanos);
  }

  /** Bases the rate on the accesses known so far. */
  private void startWindow() {
    if (previousNanos != NEVER) {
      windowStartNanos = previousNanos;
      windowAccesses = K;
    } else if (latestNanos != NEVER) {
      windowStartNanos = latestNanos;
    }
  }

  private static long timeOf(List<Long> agesNanos, int index, long nowNanos) {
    return index < agesNanos.size()
        ? nowNanos - Math.min(agesNanos.get(index), MAX_AGE_NANOS)
        : NEVER;
  }
}
