package wayside.testbed.report;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import wayside.testbed.report.publish.Page;
import wayside.testbed.report.publish.Table;

/** What {@code report.html} says. */
final class ReportPage {
  static final int MAX_ROWS = 1_000;

  /** Up to this many settings stand side by side, with a row for each measure. */
  private static final int FEW_SETTINGS = 6;

  private final ExperimentResult experiment;
  private final List<Summary> summaries;
  private final IntSummaryStatistics replications;

  ReportPage(ExperimentResult experiment, List<Summary> summaries) {
    this.experiment = experiment;
    this.summaries = summaries;
    replications = summaries.stream().mapToInt(Summary::replications).summaryStatistics();
  }

  String html(Gallery gallery) {
    Page page = new Page(experiment.name(), experiment.description());
    page.fact("Mode", experiment.mode()).fact("Version", experiment.version());
    if (summaries.isEmpty()) {
      page.note("There are no runs.");
    } else {
      page.fact("Settings", String.valueOf(summaries.size())).fact("Replications", replications());
      explainIntervals(page);
      addPlots(page, gallery);
      addTable(page);
      page.section("Seeds").paragraph(seeds());
    }
    return page.section("Scenario").code(experiment.scenarioText()).html();
  }

  private String replications() {
    return replications.getMin() == replications.getMax()
        ? String.valueOf(replications.getMin())
        : replications.getMin() + " to " + replications.getMax();
  }

  private String seeds() {
    return experiment.runs().stream()
        .map(run -> String.valueOf(run.seed()))
        .distinct()
        .collect(joining(", "));
  }

  private void explainIntervals(Page page) {
    if (replications.getMax() == 1) {
      page.note(
          "With one replication there are no intervals, and a difference may be chance."
              + " Run two or more to get them.");
      return;
    }
    page.paragraph(
        "Figures are means over the replications. Error bars and ± give Student-t 95% intervals.");
    if (replications.getMin() == 1) {
      page.note("Some settings have only one replication, and so no interval.");
    }
  }

  private static void addPlots(Page page, Gallery gallery) {
    if (gallery.sections().isEmpty()) {
      return;
    }
    page.section("Plots");
    if (gallery.leftOut() > 0) {
      page.note(
          gallery.leftOut()
              + " more plots are left out, since a report has at most "
              + Gallery.MAX_PLOTS
              + ". Their figures are in summary.csv.");
    }
    gallery.sections().forEach(s -> page.subheading(s.heading()).figures(s.figures()));
  }

  private void addTable(Page page) {
    List<Summary> shown = summaries.subList(0, Math.min(summaries.size(), MAX_ROWS));
    List<Table.Column> labels = new ArrayList<>();
    for (String key : experiment.keys()) {
      labels.add(new Table.Column(key, shown.stream().map(s -> s.value(key)).toList()));
    }
    List<Table.Column> figures = new ArrayList<>();
    if (replications.getMin() != replications.getMax()) {
      figures.add(
          new Table.Column(
              "Replications", shown.stream().map(s -> String.valueOf(s.replications())).toList()));
    }
    experiment.measures().forEach(measure -> figures.add(column(measure, shown)));

    page.section("Table");
    if (shown.size() < summaries.size()) {
      page.note("These are the first " + MAX_ROWS + " settings. All are in summary.csv.");
    }
    page.table(new Table(labels, figures, shown.size() <= FEW_SETTINGS));
    if (anyUndefined(shown)) {
      page.paragraph(
          "A dash is a measure that no replication defined. Where only some did, n says how many.");
    }
    page.paragraph("summary.csv has these figures unrounded, and results.csv has every run.");
  }

  private boolean anyUndefined(List<Summary> shown) {
    return experiment.measures().stream()
        .anyMatch(m -> shown.stream().anyMatch(s -> s.estimate(m).samples() < s.replications()));
  }

  private static Table.Column column(Measure measure, List<Summary> shown) {
    Scale scale = Scale.of(measure, shown);
    String format = "%,." + decimals(shown.stream().map(scale::estimate).toList()) + "f";
    return new Table.Column(
        scale.title(),
        shown.stream().map(s -> cell(scale.estimate(s), s.replications(), format)).toList());
  }

  private static String cell(Estimate estimate, int replications, String format) {
    if (estimate.samples() == 0) {
      return "–";
    }
    String text = String.format(Locale.ROOT, format, estimate.mean());
    if (estimate.samples() > 1) {
      text += " ± " + String.format(Locale.ROOT, format, estimate.halfWidth());
    }
    return estimate.samples() < replications ? text + " (n = " + estimate.samples() + ")" : text;
  }

  /** Three digits for the largest figure, and up to two more if the smallest would read as 0. */
  private static int decimals(List<Estimate> estimates) {
    double[] sizes =
        estimates.stream()
            .flatMapToDouble(e -> DoubleStream.of(Math.abs(e.mean()), e.halfWidth()))
            .filter(size -> size > 0)
            .sorted()
            .toArray();
    if (DoubleStream.of(sizes).allMatch(size -> size == Math.rint(size))) {
      return 0;
    }
    int forLargest = Math.max(0, 2 - exponent(sizes[sizes.length - 1]));
    return Math.max(forLargest, Math.min(-exponent(sizes[0]), forLargest + 2));
  }

  private static int exponent(double size) {
    return (int) Math.floor(StrictMath.log10(size));
  }
}
