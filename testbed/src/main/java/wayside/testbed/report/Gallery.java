package wayside.testbed.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import wayside.testbed.report.plot.BarPlot;
import wayside.testbed.report.plot.Figure;
import wayside.testbed.report.plot.LinePlot;
import wayside.testbed.report.plot.Plot;
import wayside.testbed.report.plot.Series;
import wayside.testbed.report.plot.Tick;
import wayside.testbed.report.plot.Value;

/** The plots of an experiment: a section for each comparison, with a plot for each measure. */
final class Gallery {
  static final int MAX_PLOTS = 80;
  private static final int MAX_NAME_LENGTH = 100;

  record Section(String heading, List<Figure> figures) {}

  /** What one plot shows: a measure, against a cost if there is one. */
  private record Subject(Measure measure, Optional<Measure> cost) {
    boolean isDefinedIn(Comparison comparison) {
      return comparison.settings().stream()
          .anyMatch(
              setting ->
                  Stream.concat(Stream.of(measure), cost.stream())
                      .allMatch(each -> setting.estimate(each).samples() > 0));
    }
  }

  private final ExperimentResult experiment;
  private final Set<String> names = new HashSet<>();
  private final List<Section> sections = new ArrayList<>();
  private int leftOut;

  Gallery(ExperimentResult experiment, List<Summary> summaries, List<TradeOff> tradeOffs) {
    this.experiment = experiment;
    List<Subject> subjects =
        Stream.concat(
                tradeOffs.stream().map(t -> new Subject(t.gain(), Optional.of(t.cost()))),
                experiment.measures().stream()
                    .filter(Measure::plotted)
                    .map(measure -> new Subject(measure, Optional.empty())))
            .toList();
    List<Comparison> comparisons = Comparisons.among(summaries, experiment);
    Set<Integer> shown =
        fairShare(comparisons, Math.max(1, MAX_PLOTS / Math.max(1, subjects.size())));
    for (int i = 0; i < comparisons.size(); i++) {
      Comparison comparison = comparisons.get(i);
      List<Subject> defined = subjects.stream().filter(s -> s.isDefinedIn(comparison)).toList();
      List<Figure> figures =
          defined.stream()
              .limit(shown.contains(i) ? MAX_PLOTS : 0)
              .map(subject -> figure(subject, comparison))
              .toList();
      leftOut += defined.size() - figures.size();
      if (!figures.isEmpty()) {
        sections.add(new Section(heading(comparison), figures));
      }
    }
  }

  List<Section> sections() {
    return sections;
  }

  List<Figure> figures() {
    return sections.stream().flatMap(section -> section.figures().stream()).toList();
  }

  /** How many plots did not fit under {@link #MAX_PLOTS}. */
  int leftOut() {
    return leftOut;
  }

  /** The indices to show. No key gets a second comparison until every key has had its first. */
  private static Set<Integer> fairShare(List<Comparison> comparisons, int room) {
    Map<Optional<String>, Integer> counts = new HashMap<>();
    int[] turns = new int[comparisons.size()];
    for (int i = 0; i < turns.length; i++) {
      turns[i] = counts.merge(comparisons.get(i).axis(), 1, Integer::sum);
    }
    return Set.copyOf(
        IntStream.range(0, turns.length)
            .boxed()
            .sorted(Comparator.comparingInt(i -> turns[i]))
            .limit(room)
            .toList());
  }

  private Figure figure(Subject subject, Comparison comparison) {
    Scale y = Scale.of(subject.measure(), comparison.settings());
    Optional<String> axis = comparison.axis();
    String name = subject.measure().key();
    String caption = subject.measure().title();
    Plot plot;
    if (subject.cost().isPresent()) {
      Scale x = Scale.of(subject.cost().get(), comparison.settings());
      name += "-against-" + x.measure().key();
      caption += " against " + midSentence(x.measure().title());
      plot = new LinePlot(x.title(), List.of(), y.title(), series(comparison, s -> value(x, s), y));
    } else if (axis.isPresent()) {
      plot = lines(comparison, axis.get(), y);
    } else {
      plot = new BarPlot(y.title(), series(comparison, unused -> Value.exact(0), y));
    }
    name += axis.map(key -> "-by-" + key).orElse("") + held(comparison);
    return new Figure(unique(name), caption, heading(comparison), plot);
  }

  private LinePlot lines(Comparison comparison, String key, Scale y) {
    Function<String, Double> place = experiment.magnitude()::applyAsDouble;
    List<Tick> ticks =
        comparison.settings().stream()
            .map(setting -> setting.value(key))
            .distinct()
            .map(written -> new Tick(place.apply(written), written))
            .toList();
    return new LinePlot(
        key, ticks, y.title(), series(comparison, s -> Value.exact(place.apply(s.value(key))), y));
  }

  private static List<Series> series(Comparison comparison, Function<Summary, Value> x, Scale y) {
    Function<Summary, Series.Point> point = s -> new Series.Point(x.apply(s), value(y, s));
    return comparison.members().stream()
        .map(m -> new Series(m.label(), m.style(), m.settings().stream().map(point).toList()))
        .toList();
  }

  private static Value value(Scale scale, Summary setting) {
    Estimate estimate = scale.estimate(setting);
    return new Value(estimate.mean(), estimate.halfWidth());
  }

  /** A title that begins with an abbreviation keeps its capitals. */
  private static String midSentence(String title) {
    return title.matches("[A-Z][a-z].*")
        ? Character.toLowerCase(title.charAt(0)) + title.substring(1)
        : title;
  }

  private static String heading(Comparison comparison) {
    return comparison.axis().map(key -> "By " + key).orElse("Side by side") + held(comparison);
  }

  private static String held(Comparison comparison) {
    return comparison.held().isEmpty() ? "" : " (" + String.join(", ", comparison.held()) + ")";
  }

  /** A file name that is safe everywhere, and new even where letter case does not count. */
  private String unique(String words) {
    String plain = words.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9_.]+", "-");
    String stem =
        plain
            .substring(0, Math.min(plain.length(), MAX_NAME_LENGTH))
            .replaceAll("^[-.]+|[-.]+$", "");
    String name = stem;
    for (int copy = 2; name.isEmpty() || !names.add(name); copy++) {
      name = stem + "_" + copy;
    }
    return name;
  }
}
