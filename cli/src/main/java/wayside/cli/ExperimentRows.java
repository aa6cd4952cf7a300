package wayside.cli;

import java.util.List;
import java.util.Locale;
import wayside.testbed.report.Estimate;
import wayside.testbed.report.ExperimentResult;
import wayside.testbed.report.Measure;
import wayside.testbed.report.Summary;

/** An experiment's means, with a row for each point. */
final class ExperimentRows {
  private static final List<String> IN_THE_TABLE =
      List.of(
          "hit_ratio",
          "local_hit_ratio",
          "mean_hops",
          "mean_ms",
          "messages_per_request",
          "mesh_bytes",
          "uplink_bytes",
          "failed_ratio",
          "airtime_s");

  /** For viewers and downloaders, whose table also gives the intervals. */
  private static final List<String> IN_THE_SESSIONS_TABLE =
      List.of(
          "stalled_ratio",
          "start_ms",
          "bytes_per_pass",
          "wasted_bytes",
          "uplink_per_used_byte",
          "airtime_s");

  private ExperimentRows() {}

  static List<Row> of(ExperimentResult experiment, boolean everyMeasure) {
    return Summary.of(experiment).stream()
        .map(summary -> row(summary, experiment.measures(), everyMeasure))
        .toList();
  }

  private static Row row(Summary summary, List<Measure> measures, boolean everyMeasure) {
    boolean sessions = measures.stream().map(Measure::key).anyMatch("stalled_ratio"::equals);
    Row row = new Row();
    summary
        .setting()
        .forEach(
            (key, value) ->
                row.with(key.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "_"), value));
    for (Measure measure : measures) {
      Estimate estimate = summary.estimate(measure);
      if (everyMeasure) {
        row.with(measure.key(), estimate.mean(), 6)
            .with(measure.key() + "_ci95", estimate.halfWidth(), 6);
      } else if ((sessions ? IN_THE_SESSIONS_TABLE : IN_THE_TABLE).contains(measure.key())) {
        int decimals =
            measure.unit().equals("bytes") ? 0 : measure.key().matches(".*(ratio|byte)") ? 3 : 1;
        row.with(measure.key(), estimate.mean(), decimals);
        if (sessions && decimals == 3) {
          row.with(measure.key() + "_ci95", estimate.halfWidth(), decimals);
        }
      }
    }
    return row;
  }
}
