package wayside.testbed.scenario;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The keys that are about a scenario as a whole, and so cannot be swept. */
final class Heading {
  static final int FORMAT_VERSION = 1;

  static final Key<Integer> VERSION =
      key(
          "version",
          Kind.count(1, Integer.MAX_VALUE)
              .where(
                  version -> version <= FORMAT_VERSION,
                  "at most " + FORMAT_VERSION + " for this release"),
          "1",
          "Of the scenario format.");
  static final Key<String> NAME =
      key("name", Kind.TEXT, null, "The report's title. By default the file's name.");
  static final Key<String> DESCRIPTION =
      key("description", Kind.TEXT, null, "Text for the report.");
  static final Key<Integer> REPLICATIONS =
      key(
          "replications",
          Kind.count(1, 1_000),
          "5",
          "How often each point is run, each time with the next seed.");
  static final Key<Integer> SEED =
      key("seed", Kind.count(0, Integer.MAX_VALUE), "1", "The first seed.");

  static final List<Key<?>> ALL = List.of(VERSION, NAME, DESCRIPTION, REPLICATIONS, SEED);

  private Heading() {}

  static Optional<Key<?>> named(String written) {
    return ALL.stream().filter(key -> key.name().equalsIgnoreCase(written)).findFirst();
  }

  private static <T> Key<T> key(String name, Kind<T> kind, @Nullable String standard, String help) {
    return new Key<>(name, kind, standard, help, Key.Condition.ALWAYS);
  }
}
