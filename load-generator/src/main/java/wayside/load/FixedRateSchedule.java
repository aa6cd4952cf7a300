package wayside.load;

import org.jspecify.annotations.Nullable;
import wayside.workload.movement.Roaming;
import wayside.workload.traffic.Request;
import wayside.workload.traffic.Requests;

/** Makes the n-th request due at n / rate, so that a stalled node cannot hide its backlog. */
final class FixedRateSchedule implements Schedule {
  private final Requests requests;
  private final Roaming roaming;
  private final double intervalNanos;
  private final long startNanos;
  private @Nullable Request next;
  private long sent;

  FixedRateSchedule(Requests requests, Roaming roaming, double perSecond, long startNanos) {
    this.requests = requests;
    this.roaming = roaming;
    this.intervalNanos = 1e9 / perSecond;
    this.startNanos = startNanos;
    this.next = requests.next();
  }

  @Override
  public @Nullable PendingRequest poll(long nowNanos) {
    if (next == null || nanosUntilDue(nowNanos) > 0) {
      return null;
    }
    PendingRequest call =
        new PendingRequest(next, roaming.stationOf(next.client(), next.timeNanos()), dueNanos());
    sent++;
    next = requests.next();
    return call;
  }

  @Override
  public void finished(PendingRequest call) {}

  @Override
  public long nanosUntilDue(long nowNanos) {
    return next == null ? Long.MAX_VALUE : dueNanos() - nowNanos;
  }

  private long dueNanos() {
    return startNanos + (long) (sent * intervalNanos);
  }
}
