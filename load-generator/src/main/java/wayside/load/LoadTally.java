package wayside.load;

import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.HdrHistogram.Histogram;
import wayside.load.LoadReport.Failed;
import wayside.load.LoadReport.Served;

/** Adds up outcomes. */
final class LoadTally {
  private static final int SIGNIFICANT_DIGITS = 3;

  private final List<InetSocketAddress> nodes;
  private final Map<Source, Served> served = new EnumMap<>(Source.class);
  private final Map<Fault, Failed> failures = new EnumMap<>(Fault.class);
  private final Histogram latencyNanos = new Histogram(SIGNIFICANT_DIGITS);

  LoadTally(List<InetSocketAddress> nodes) {
    this.nodes = nodes;
    for (Source source : Source.values()) {
      served.put(source, new Served(0, 0));
    }
  }

  void add(PendingRequest call, RequestOutcome outcome, long nowNanos) {
    if (outcome instanceof RequestOutcome.Verified verified) {
      add(verified.status().request(), new Served(1, 0));
      verified.bytesBySource().forEach((source, bytes) -> add(source, new Served(0, bytes)));
      latencyNanos.recordValue(nowNanos - call.dueNanos());
    } else if (outcome instanceof RequestOutcome.Failure failure) {
      failures.compute(
          failure.fault(),
          (fault, earlier) ->
              earlier == null
                  ? new Failed(1, example(call, failure))
                  : new Failed(earlier.requests() + 1, earlier.firstExample()));
    }
  }

  private void add(Source source, Served more) {
    served.merge(
        source,
        more,
        (a, b) -> new Served(a.requests() + b.requests(), a.bodyBytes() + b.bodyBytes()));
  }

  LoadReport report(
      Map<String, Long> skipped, long stationChanges, long retries, Duration elapsed) {
    return new LoadReport(
        Collections.unmodifiableMap(new EnumMap<>(served)),
        Collections.unmodifiableMap(new EnumMap<>(failures)),
        skipped,
        stationChanges,
        retries,
        millisAt(50),
        millisAt(99),
        elapsed);
  }

  private double millisAt(double percentile) {
    return latencyNanos.getTotalCount() == 0
        ? Double.NaN
        : latencyNanos.getValueAtPercentile(percentile) / 1e6;
  }

  private String example(PendingRequest call, RequestOutcome.Failure failure) {
    String node = NetUtil.toSocketAddressString(nodes.get(call.station()));
    return call.request().document().target() + " at " + node + ": " + failure.detail();
  }
}
