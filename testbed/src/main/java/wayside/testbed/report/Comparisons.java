package wayside.testbed.report;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import wayside.testbed.report.Comparison.Member;
import wayside.testbed.report.plot.Series;

/**
 * Finds what can be compared among settings that need not form a grid. A numeric key that varies
 * while the other numeric keys are held gives lines, one for each combination of words. Settings
 * that are on no line become bars. So every setting is in some comparison.
 */
final class Comparisons {
  private static final String SCHEME = "scheme";

  private final List<Summary> all;
  private final ToDoubleFunction<String> magnitude;
  private final List<String> varied;
  private final List<String> numeric;
  private final List<String> words;
  private final List<List<String>> styles;
  private final Set<Summary> unplaced;
  private final List<Comparison> found = new ArrayList<>();

  private Comparisons(ExperimentResult experiment, List<Summary> all) {
    this.all = all;
    magnitude = experiment.magnitude();
    varied = experiment.keys().stream().filter(k -> k.equals(SCHEME) || varies(k, all)).toList();
    numeric = varied.stream().filter(this::isNumeric).toList();
    words = without(varied, numeric);
    styles = all.stream().map(setting -> setting.values(words)).distinct().toList();
    unplaced = new LinkedHashSet<>(all);
  }

  static List<Comparison> among(List<Summary> settings, ExperimentResult experiment) {
    Comparisons search = new Comparisons(experiment, settings);
    search.numeric.forEach(search::addLines);
    search.addBars();
    return search.found;
  }

  private void addLines(String axis) {
    List<Summary> alongAxis =
        all.stream().filter(setting -> !setting.value(axis).isEmpty()).toList();
    Comparator<Summary> rising =
        Comparator.comparingDouble(setting -> magnitude.applyAsDouble(setting.value(axis)));
    for (List<Summary> plane : group(alongAxis, without(numeric, List.of(axis)))) {
      add(
          Optional.of(axis),
          group(plane, words).stream()
              .filter(line -> line.size() > 1)
              .map(line -> line.stream().sorted(rising).toList())
              .toList());
    }
  }

  private void addBars() {
    for (List<Summary> alike : group(all, numeric)) {
      if (alike.size() > 1 && alike.stream().anyMatch(unplaced::contains)) {
        add(Optional.empty(), alike.stream().map(List::of).toList());
      }
    }
    add(Optional.empty(), unplaced.stream().map(List::of).toList());
  }

  /** Makes several comparisons if there are more members than a plot can tell apart. */
  private void add(Optional<String> axis, List<List<Summary>> members) {
    for (int from = 0; from < members.size(); from += Series.STYLES) {
      found.add(
          compare(axis, members.subList(from, Math.min(members.size(), from + Series.STYLES))));
    }
    members.forEach(settings -> settings.forEach(unplaced::remove));
  }

  private Comparison compare(Optional<String> axis, List<List<Summary>> groups) {
    List<Summary> firsts = groups.stream().map(settings -> settings.get(0)).toList();
    List<String> others = without(varied, axis.stream().toList());
    List<String> differing = others.stream().filter(key -> varies(key, firsts)).toList();
    List<String> naming = differing.isEmpty() ? words : differing;
    boolean stylesSuffice = styles.size() <= Series.STYLES && words.containsAll(naming);
    List<Member> members = new ArrayList<>();
    for (List<Summary> settings : groups) {
      Summary first = settings.get(0);
      int style = stylesSuffice ? styles.indexOf(first.values(words)) : members.size();
      members.add(new Member(String.join(", ", describe(first, naming)), style, settings));
    }
    return new Comparison(axis, describe(firsts.get(0), without(others, naming)), members);
  }

  private boolean isNumeric(String key) {
    return !key.equals(SCHEME)
        && all.stream()
            .map(setting -> setting.value(key))
            .allMatch(value -> value.isEmpty() || Double.isFinite(magnitude.applyAsDouble(value)));
  }

  private static List<String> describe(Summary setting, List<String> keys) {
    return keys.stream()
        .filter(key -> !setting.value(key).isEmpty())
        .map(key -> key.equals(SCHEME) ? setting.value(key) : key + " = " + setting.value(key))
        .toList();
  }

  private static boolean varies(String key, List<Summary> settings) {
    return settings.stream().map(setting -> setting.value(key)).distinct().count() > 1;
  }

  private static Collection<List<Summary>> group(List<Summary> settings, List<String> keys) {
    return settings.stream()
        .collect(groupingBy(setting -> setting.values(keys), LinkedHashMap::new, toList()))
        .values();
  }

  private static List<String> without(List<String> keys, List<String> unwanted) {
    return keys.stream().filter(key -> !unwanted.contains(key)).toList();
  }
}
