package wayside.testbed.scenario;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Something that a scenario can set, and sweep. */
public record Key<T>(
    String name, Kind<T> kind, @Nullable String standard, String help, Condition condition) {
  /** When a key has any effect, in words and as a test. */
  record Condition(String words, Predicate<Point> test) {
    static final Condition ALWAYS = new Condition("", point -> true);
  }

  /** This key of one station, in place of the {@code *} in its name. */
  public Key<T> of(String station) {
    return new Key<>(name.replace("*", station), kind, standard, help, condition);
  }
}
