package wayside.node.membership;

import java.time.Duration;

/** Learns how long replies take over one link, much as TCP does (RFC 6298, section 2). */
final class RoundTrips {
  /** Past this, the origin is the better bet. */
  private static final long MAX_DEADLINE_NANOS = Duration.ofSeconds(1).toNanos();

  /** A later reply tells of an outage that is over, and not of the link. */
  private static final long MAX_SAMPLE_NANOS = Duration.ofSeconds(2).toNanos();

  private long meanNanos;
  private long deviationNanos;

  void add(long nanos) {
    if (nanos > MAX_SAMPLE_NANOS) {
      return;
    }
    if (meanNanos == 0) {
      meanNanos = nanos;
      deviationNanos = nanos / 2;
    } else {
      deviationNanos += (Math.abs(nanos - meanNanos) - deviationNanos) / 4;
      meanNanos += (nanos - meanNanos) / 8;
    }
  }

  /** 0 while nothing is known. Even a steady link is left a margin. */
  long deadlineNanos() {
    return Math.min(meanNanos + Math.max(4 * deviationNanos, meanNanos / 2), MAX_DEADLINE_NANOS);
  }
}
