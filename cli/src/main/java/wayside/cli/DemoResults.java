package wayside.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import wayside.load.LoadReport;
import wayside.load.Source;
import wayside.node.metrics.Counts;
import wayside.testbed.live.Trial;
import wayside.workload.traffic.Traffic;

/** What the demo's trials came to. The first is the baseline. */
final class DemoResults {
  private record Cost(String scheme, long originBytes, long meshBytes) {}

  private final Traffic traffic;
  private final List<Row> rows = new ArrayList<>();
  private final List<Cost> costs = new ArrayList<>();
  private final List<String> complaints = new ArrayList<>();

  DemoResults(Traffic traffic) {
    this.traffic = traffic;
  }

  void add(String scheme, Trial trial, LoadReport report) {
    Cost cost =
        new Cost(scheme, trial.origin().counts().bodyBytes(), trial.total(Counts::meshBytes));
    costs.add(cost);
    rows.add(
        new Row()
            .with("scheme", scheme)
            .with("requests", report.requests())
            .with("errors", report.errors())
            .with("wrong_bodies", report.wrongBodies())
            .with("local_hit_ratio", report.ratio(Source.LOCAL), 4)
            .with("peer_hit_ratio", report.ratio(Source.PEER), 4)
            .with("origin_requests", trial.origin().counts().requests())
            .with("origin_bytes", cost.originBytes())
            .with("mesh_bytes", cost.meshBytes())
            .with("mesh_messages", trial.total(Counts::meshMessages))
            .with("p50_ms", report.p50Millis(), 2)
            .with("p99_ms", report.p99Millis(), 2)
            .with("handoffs", trial.total(Counts::handOffs))
            .with(
                "prediction_hit_ratio",
                ratio(trial.total(Counts::predictionHits), trial.total(Counts::predictions)),
                4)
            .with("pushed_bytes", trial.total(Counts::pushedBytes))
            .with("pushed_bytes_used", trial.total(Counts::pushedBytesUsed))
            .with("skipped", report.skipped().values().stream().mapToLong(Long::longValue).sum()));
    List<String> faults =
        report.errors() > 0
            ? LoadResults.complaints(report, traffic.catalogue())
            : trial.disagreements(report);
    faults.forEach(fault -> complaints.add(scheme + ": " + fault));
  }

  boolean isSound() {
    return complaints.isEmpty();
  }

  void print(Output output, PrintWriter out, PrintWriter err) {
    output.printSideways(rows, out);
    if (!output.isJson() && isSound()) {
      out.println();
      costs.stream().skip(1).forEach(cost -> out.println(verdict(cost, costs.get(0))));
      out.println("Every body was verified, and clients, nodes and origin agree on the counts.");
    }
    complaints.forEach(complaint -> ErrorReporter.print(complaint, err));
  }

  private static String verdict(Cost cost, Cost baseline) {
    long saved = baseline.originBytes() - cost.originBytes();
    return String.format(
        Locale.ROOT,
        "%s took %.1f MB (%.0f%%) %s over the uplink than %s, and moved %.1f MB over the mesh.",
        cost.scheme(),
        Math.abs(saved) / 0x1p20,
        100 * ratio(Math.abs(saved), Math.max(1, baseline.originBytes())),
        saved < 0 ? "more" : "less",
        baseline.scheme(),
        cost.meshBytes() / 0x1p20);
  }

  private static double ratio(long part, long whole) {
    return (double) part / whole;
  }
}
