package wayside.testbed.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import wayside.testbed.report.publish.Csv;
import wayside.testbed.report.publish.Folder;

/** Writes what an experiment found. The same experiment gives the same bytes. */
public final class Report {
  private static final String SEED = "seed";
  private static final String REPLICATIONS = "replications";

  private Report() {}

  /**
   * Writes {@code results.csv}, {@code summary.csv}, {@code plots/*.svg} and {@code report.html},
   * each whole or not at all.
   */
  public static void write(ExperimentResult experiment, Path dir, TradeOff... tradeOffs)
      throws IOException {
    Folder folder = Folder.create(dir);
    folder.write("results.csv", results(experiment));
    List<Summary> summaries = Summary.of(experiment);
    folder.write("summary.csv", summary(experiment, summaries));
    Gallery gallery = new Gallery(experiment, summaries, List.of(tradeOffs));
    folder.replacePlots(gallery.figures());
    folder.write("report.html", new ReportPage(experiment, summaries).html(gallery));
  }

  private static String results(ExperimentResult experiment) {
    List<String> keys = experiment.keys();
    Csv csv = settingColumns(experiment).text(SEED);
    experiment.measures().forEach(measure -> csv.text(measure.key()));
    csv.endRow();
    for (Run run : experiment.runs()) {
      keys.forEach(key -> csv.text(run.setting().getOrDefault(key, "")));
      csv.count(run.seed());
      experiment.measures().forEach(measure -> csv.number(run.value(measure)));
      csv.endRow();
    }
    return csv.toString();
  }

  private static String summary(ExperimentResult experiment, List<Summary> summaries) {
    List<String> keys = experiment.keys();
    Csv csv = settingColumns(experiment).text(REPLICATIONS);
    experiment.measures().forEach(m -> csv.text(m.key() + "_mean").text(m.key() + "_ci95"));
    csv.endRow();
    for (Summary summary : summaries) {
      summary.values(keys).forEach(csv::text);
      csv.count(summary.replications());
      for (Measure measure : experiment.measures()) {
        Estimate estimate = summary.estimate(measure);
        csv.number(estimate.mean()).number(estimate.halfWidth());
      }
      csv.endRow();
    }
    return csv.toString();
  }

  /** A swept key gives way if another column has its name. */
  private static Csv settingColumns(ExperimentResult experiment) {
    Csv csv = new Csv();
    for (String key : experiment.keys()) {
      boolean taken =
          key.equals(SEED)
              || key.equals(REPLICATIONS)
              || experiment.measures().stream().anyMatch(measure -> measure.key().equals(key));
      csv.text(taken ? "setting." + key : key);
    }
    return csv;
  }
}
