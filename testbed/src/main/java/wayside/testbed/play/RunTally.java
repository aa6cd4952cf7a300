package wayside.testbed.play;

import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;
import wayside.core.station.Parameter;
import wayside.testbed.scenario.Keys;
import wayside.testbed.scenario.Point;
import wayside.testbed.world.ScheduledRequest;
import wayside.testbed.world.World;
import wayside.workload.catalogue.Lifetimes;

/** Adds up what became of the requests after the warm-up. */
final class RunTally {
  static final int NO_ROUTE = -1;

  private static final int SIGNIFICANT_DIGITS = 3;

  private final Lifetimes lifetimes;
  private final Wire link;
  private final Wire uplink;
  private final Wire toClient;
  private final int zoneHops;
  private final long pendingNanos;

  final int originHops;
  final Histogram latencyNanos = new Histogram(SIGNIFICANT_DIGITS);
  long requests;
  long clientHits;
  long localHits;
  long zoneHits;
  long remoteHits;
  long fromOrigin;
  long failed;
  long pending;
  long stale;
  long hops;
  double bytes;
  double bytesFromCaches;
  double waitedNanos;

  /**
   * Of the answered requests that had a route to a gateway: their delay, and that with no cache.
   */
  double comparedNanos;

  double uncachedNanos;

  RunTally(World world) {
    Point point = world.point();
    lifetimes = world.lifetimes();
    link = Wire.ofLinks(point);
    uplink = Wire.ofUplinks(point);
    toClient = Wire.toClients(point);
    zoneHops = point.get(Keys.ZONE_HOPS);
    pendingNanos = point.nanos(Keys.RETRY);
    originHops = point.tuning().count(Parameter.ORIGIN_HOPS);
  }

  /** A null reply is a request that its client gave up on. */
  void add(ScheduledRequest call, @Nullable RequestResult reply, long nanos, int hopsToGateway) {
    long size = call.document().sizeBytes();
    requests++;
    bytes += (double) size;
    pending += reply == null || nanos > pendingNanos ? 1 : 0;
    if (reply == null) {
      failed++;
      return;
    }
    addSource(reply);
    bytesFromCaches += reply.from() == RequestResult.From.ORIGIN ? 0 : (double) size;
    stale +=
        reply.version() < lifetimes.versionAt(call.document().target(), call.timeNanos()) ? 1 : 0;
    latencyNanos.recordValue(nanos);
    waitedNanos += (double) nanos;
    if (hopsToGateway != NO_ROUTE) {
      comparedNanos += (double) nanos;
      uncachedNanos +=
          (double) hopsToGateway * link.exchangeNanos(size)
              + uplink.exchangeNanos(size)
              + toClient.sendingNanos(size);
    }
  }

  long answered() {
    return requests - failed;
  }

  long hits() {
    return answered() - fromOrigin;
  }

  private void addSource(RequestResult reply) {
    hops += reply.meshHops();
    switch (reply.from()) {
      case CLIENT -> clientHits++;
      case LOCAL -> localHits++;
      case PEER -> {
        zoneHits += reply.meshHops() <= zoneHops ? 1 : 0;
        remoteHits += reply.meshHops() <= zoneHops ? 0 : 1;
      }
      case CONFIRMED, ORIGIN -> {
        fromOrigin++;
        hops += originHops;
      }
    }
  }
}
