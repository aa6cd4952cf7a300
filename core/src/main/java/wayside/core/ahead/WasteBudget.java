package wayside.core.ahead;

import wayside.core.message.Readiness;
import wayside.core.station.Parameter;
import wayside.core.station.Station;

/**
 * How many uplink bytes a station may still fetch in vain. Each byte of a stream that it supplies
 * earns {@link Parameter#AHEAD_WASTE} of one. The less there is, the surer a fetch must be.
 */
final class WasteBudget {
  /** No more is saved up than supplying this much earns. A station starts with half of that. */
  private static final double SAVED_BYTES = 160 << 20;

  /** This is earned with no client too, so that a station that has run out can try again. */
  private static final double IDLE_BYTES_PER_SECOND = 8 << 10;

  private static final int LEAST_PERCENT = 30;

  private final Station station;
  private final double share;
  private final double mostBytes;
  private double bytes;
  private long earnedAtNanos;

  WasteBudget(Station station) {
    this.station = station;
    // Another station's uplink may be metered or in demand, and this one cannot tell.
    this.share = station.self().gateway() ? station.tuning().number(Parameter.AHEAD_WASTE) : 0;
    this.mostBytes = share * SAVED_BYTES;
    this.bytes = mostBytes / 2;
    this.earnedAtNanos = station.nowNanos();
  }

  void supplied(long sizeBytes) {
    charge(-share * (double) sizeBytes);
  }

  /** A negative charge gives back an earlier one. */
  void charge(double wastedBytes) {
    bytes = Math.min(mostBytes, bytes - wastedBytes);
  }

  /** The least chance of use for which the origin may be asked now. */
  int leastPercent() {
    long now = station.nowNanos();
    charge(-share * IDLE_BYTES_PER_SECOND * (double) (now - earnedAtNanos) / 1e9);
    earnedAtNanos = now;
    return bytes <= 0
        ? Readiness.NO_PERCENT
        : (int) Math.round(100 - (100 - LEAST_PERCENT) * Math.sqrt(bytes / mostBytes));
  }
}
