package wayside.testbed.scenario;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** Unfolds lists into points: for each case, every combination of its lists and the base's. */
final class Sweeps {
  private final String source;
  private final List<Map<String, Written>> cases = new ArrayList<>();

  Sweeps(String source, Map<String, Written> base, List<Map<String, Written>> changes) {
    this.source = source;
    for (Map<String, Written> change : changes.isEmpty() ? List.of(base) : changes) {
      Map<String, Written> merged = new LinkedHashMap<>(base);
      merged.putAll(change);
      cases.add(merged);
    }
  }

  /** A point that several cases share is run once. */
  List<Point> points(int max) {
    if (cases.stream().mapToDouble(Sweeps::sizeOf).sum() > max) {
      throw new IllegalArgumentException(
          source
              + ": its lists make more than "
              + max
              + " points, the limit for so many replications");
    }
    List<Key<?>> swept = sweptKeys();
    Map<String, Point> distinct = new LinkedHashMap<>();
    for (Map<String, Written> each : cases) {
      for (Map<String, Written> values : combinations(each)) {
        Point point = new Point(source, values, swept);
        distinct.putIfAbsent(point.identity(), point);
      }
    }
    List<Point> points = List.copyOf(distinct.values());
    cases.forEach(each -> each.values().forEach(written -> requireEffect(written, points)));
    return points;
  }

  private static double sizeOf(Map<String, Written> values) {
    return values.values().stream()
        .mapToDouble(value -> value.texts().size())
        .reduce(1, (a, b) -> a * b);
  }

  /** The scheme, and each key that is not the same throughout. */
  private List<Key<?>> sweptKeys() {
    Set<String> names = new LinkedHashSet<>(List.of(Keys.SCHEME.name()));
    for (Map<String, Written> each : cases) {
      for (Written written : each.values()) {
        Predicate<Map<String, Written>> differs =
            other -> {
              Written rival = other.get(written.name());
              return rival == null || !rival.texts().equals(written.texts());
            };
        if (written.texts().size() > 1 || cases.stream().anyMatch(differs)) {
          names.add(written.name());
        }
      }
    }
    return names.stream().<Key<?>>map(Keys::named).toList();
  }

  private static List<Map<String, Written>> combinations(Map<String, Written> lists) {
    List<Map<String, Written>> combinations = List.of(lists);
    for (Written list : lists.values()) {
      if (list.texts().size() > 1) {
        List<Map<String, Written>> longer = new ArrayList<>();
        for (Map<String, Written> combination : combinations) {
          for (String text : list.texts()) {
            Map<String, Written> values = new LinkedHashMap<>(combination);
            values.put(list.name(), list.only(text));
            longer.add(values);
          }
        }
        combinations = longer;
      }
    }
    return combinations;
  }

  /** A key that changes nothing is a misunderstanding, which the results would not show. */
  private static void requireEffect(Written written, List<Point> points) {
    Key.Condition condition = Keys.named(written.name()).condition();
    if (points.stream().noneMatch(condition.test())) {
      throw written.wrong(written.name() + " has an effect only " + condition.words());
    }
  }
}
