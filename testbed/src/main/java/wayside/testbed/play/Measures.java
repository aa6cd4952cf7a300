package wayside.testbed.play;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import wayside.testbed.report.Measure;
import wayside.testbed.report.Run;
import wayside.testbed.report.TradeOff;
import wayside.workload.session.SessionTally;

/** The columns of the results, and how each is worked out. */
public final class Measures {
  private record Column<T>(Measure measure, ToDoubleBiFunction<T, MeshCounts> value) {}

  private static final List<Column<RunTally>> COLUMNS =
      List.of(
          listed("requests", "Requests", "", (t, e) -> t.requests),
          plotted("hit_ratio", "Hit ratio", "", (t, e) -> ratio(t.hits(), t.requests)),
          share("client_hit_ratio", "Client hit ratio", t -> t.clientHits),
          plotted(
              "local_hit_ratio", "Local hit ratio", "", (t, e) -> ratio(t.localHits, t.requests)),
          share("zone_hit_ratio", "Zone hit ratio", t -> t.zoneHits),
          share("remote_hit_ratio", "Remote hit ratio", t -> t.remoteHits),
          share("origin_ratio", "Answered by the origin", t -> t.fromOrigin),
          share("failed_ratio", "Failed", t -> t.failed),
          plotted("pending_ratio", "Pending", "", (t, e) -> ratio(t.pending, t.requests)),
          listed("stale_ratio", "Stale answers", "", (t, e) -> ratio(t.stale, t.answered())),
          listed("byte_hit_ratio", "Byte hit ratio", "", (t, e) -> t.bytesFromCaches / t.bytes),
          plotted("mean_hops", "Hops per answer", "", (t, e) -> ratio(t.hops, t.answered())),
          plotted("mean_ms", "Mean latency", "ms", (t, e) -> t.waitedNanos / 1e6 / t.answered()),
          listed("p50_ms", "Median latency", "ms", (t, e) -> millisAt(50, t)),
          listed("p95_ms", "95th percentile latency", "ms", (t, e) -> millisAt(95, t)),
          listed("p99_ms", "99th percentile latency", "ms", (t, e) -> millisAt(99, t)),
          plotted(
              "delay_savings_ratio",
              "Delay savings ratio",
              "",
              (t, e) -> 1 - t.comparedNanos / t.uncachedNanos),
          plotted(
              "messages_per_request",
              "Messages per request",
              "",
              (t, e) ->
                  ratio(e.meshMessages() + 2 * e.uplinkRequests() * t.originHops, t.requests)),
          listed("mesh_messages", "Mesh messages", "", (t, e) -> e.meshMessages()),
          plotted("mesh_bytes", "Mesh traffic", "bytes", (t, e) -> e.meshBytes()),
          plotted("uplink_bytes", "Uplink traffic", "bytes", (t, e) -> e.uplinkBytes()),
          listed("pushed_bytes", "Pushed", "bytes", (t, e) -> e.pushedBytes()),
          listed("pushed_bytes_used", "Pushed and used", "bytes", (t, e) -> e.pushedBytesUsed()),
          listed("handoffs", "Hand-offs", "", (t, e) -> e.handOffs()),
          listed(
              "prediction_hit_ratio",
              "Next station foreseen",
              "",
              (t, e) -> ratio(e.predictionHits(), e.predictions())));

  private static final List<Column<SessionTally>> OF_SESSIONS =
      List.of(
          plotted("stalled_ratio", "Share of time stalled", "", (s, e) -> s.stalledRatio()),
          plotted("start_ms", "Time to start", "ms", (s, e) -> s.startMillis()),
          plotted("bytes_per_pass", "Received in each pass", "bytes", (s, e) -> s.bytesPerPass()),
          listed("delivered_bytes", "Received", "bytes", (s, e) -> s.deliveredBytes()),
          listed(
              "wasted_bytes",
              "Fetched in vain",
              "bytes",
              (s, e) -> Math.max(0, e.uplinkBytes() - s.distinctBytes())),
          plotted(
              "uplink_per_used_byte",
              "Uplink bytes for each one used",
              "",
              (s, e) -> ratio(e.uplinkBytes(), s.deliveredBytes())));

  private static final List<Column<RadioUse>> OF_THE_RADIO =
      List.of(
          plotted("airtime_s", "Airtime", "s", (r, e) -> r.airtimeSeconds()),
          listed("energy_j", "Radio energy above idle", "J", (r, e) -> r.joules()));

  private Measures() {}

  /** Those of every run, and those of sessions and of the radio if one of these runs has them. */
  public static List<Measure> in(List<Run> runs) {
    Stream<Measure> optional =
        Stream.concat(OF_SESSIONS.stream(), OF_THE_RADIO.stream())
            .map(Column::measure)
            .filter(
                measure -> runs.stream().anyMatch(run -> run.values().containsKey(measure.key())));
    return Stream.concat(COLUMNS.stream().map(Column::measure), optional).toList();
  }

  /** What cooperation gains, against what it costs. */
  public static TradeOff[] tradeOffs(List<Measure> measures) {
    Map<String, Measure> byKey = new HashMap<>();
    measures.forEach(measure -> byKey.put(measure.key(), measure));
    return Stream.of(
            List.of("hit_ratio", "mesh_bytes"), List.of("stalled_ratio", "uplink_per_used_byte"))
        .filter(byKey.keySet()::containsAll)
        .map(keys -> keys.stream().map(byKey::get).toList())
        .map(pair -> new TradeOff(pair.get(0), pair.get(1)))
        .toArray(TradeOff[]::new);
  }

  static Map<String, Double> of(RunTally tally, MeshCounts counts) {
    return valuesOf(COLUMNS, tally, counts);
  }

  static Map<String, Double> of(SessionTally tally, MeshCounts counts) {
    return valuesOf(OF_SESSIONS, tally, counts);
  }

  static Map<String, Double> of(RadioUse use, MeshCounts counts) {
    return valuesOf(OF_THE_RADIO, use, counts);
  }

  /** What has no value, such as the mean of nothing, is NaN. */
  private static <T> Map<String, Double> valuesOf(
      List<Column<T>> columns, T tally, MeshCounts counts) {
    Map<String, Double> values = new LinkedHashMap<>();
    for (Column<T> column : columns) {
      double value = column.value().applyAsDouble(tally, counts);
      values.put(column.measure().key(), Double.isFinite(value) ? value : Double.NaN);
    }
    return values;
  }

  private static double ratio(long part, long whole) {
    return (double) part / whole;
  }

  private static double millisAt(double percentile, RunTally tally) {
    return tally.answered() == 0
        ? Double.NaN
        : tally.latencyNanos.getValueAtPercentile(percentile) / 1e6;
  }

  private static <T> Column<T> plotted(
      String key, String title, String unit, ToDoubleBiFunction<T, MeshCounts> value) {
    return new Column<>(new Measure(key, title, unit, true), value);
  }

  private static <T> Column<T> listed(
      String key, String title, String unit, ToDoubleBiFunction<T, MeshCounts> value) {
    return new Column<>(new Measure(key, title, unit, false), value);
  }

  /** A listed column: the share of all requests that were of one kind. */
  private static Column<RunTally> share(
      String key, String title, ToLongFunction<RunTally> requests) {
    return listed(key, title, "", (t, e) -> ratio(requests.applyAsLong(t), t.requests));
  }
}
