package wayside.cli;

import java.util.List;
import java.util.Locale;
import wayside.load.Fault;
import wayside.load.LoadReport;
import wayside.load.SessionLoad;
import wayside.load.Source;
import wayside.workload.catalogue.Catalogue;
import wayside.workload.session.SessionTally;

/** Puts what a load generator found into keys and words. */
final class LoadResults {
  private LoadResults() {}

  static Row row(LoadReport report) {
    Row row =
        new Row()
            .with("requests", report.requests())
            .with("errors", report.errors())
            .with("wrong_bodies", report.wrongBodies())
            .with("local_hit_ratio", report.ratio(Source.LOCAL), 4)
            .with("peer_hit_ratio", report.ratio(Source.PEER), 4);
    for (Source source : Source.values()) {
      row.with(key(source, "requests"), report.from(source).requests());
    }
    for (Source source : Source.values()) {
      row.with(key(source, "bytes"), report.from(source).bodyBytes());
    }
    double seconds = report.elapsed().toNanos() / 1e9;
    row.with("p50_ms", report.p50Millis(), 2)
        .with("p99_ms", report.p99Millis(), 2)
        .with("seconds", seconds, 2)
        .with("requests_per_second", report.requests() / seconds, 1)
        .with("station_changes", report.stationChanges())
        .with("retries", report.retries())
        .with("skipped", report.skipped().values().stream().mapToLong(Long::longValue).sum());
    report.skipped().forEach((reason, lines) -> row.with("skipped_" + reason, lines));
    return row;
  }

  static Row row(SessionLoad.Report report) {
    SessionTally sessions = report.sessions();
    return row(report.requests())
        .with("stalled_ratio", sessions.stalledRatio(), 4)
        .with("start_ms", sessions.startMillis(), 1)
        .with("bytes_per_pass", sessions.bytesPerPass(), 0)
        .with("delivered_bytes", sessions.deliveredBytes());
  }

  /** One line for each kind of failure, the gravest first. */
  static List<String> complaints(LoadReport report, Catalogue expected) {
    return report.failures().entrySet().stream()
        .map(
            failed ->
                "%s of %s requests %s; the first was %s%s"
                    .formatted(
                        failed.getValue().requests(),
                        report.requests(),
                        whatHappened(failed.getKey()),
                        failed.getValue().firstExample(),
                        failed.getKey() == Fault.OTHER_CATALOGUE ? advice(expected) : ""))
        .toList();
  }

  private static String whatHappened(Fault fault) {
    return switch (fault) {
      case WRONG_BODY -> "got a wrong body";
      case OTHER_CATALOGUE -> "found another catalogue at the origin";
      case STATUS -> "got a status other than 200";
      case CUT_SHORT -> "were cut short";
      case MALFORMED -> "got an answer that is not HTTP";
      case TIMEOUT -> "timed out";
      case CONNECT -> "could not connect";
    };
  }

  private static String advice(Catalogue expected) {
    return ". The workload has "
        + expected.description()
        + ": give origin and load the same --trace, or the same --documents and --size,"
        + " and check that each --node is a client port";
  }

  private static String key(Source source, String unit) {
    return source.name().toLowerCase(Locale.ROOT) + "_" + unit;
  }
}
