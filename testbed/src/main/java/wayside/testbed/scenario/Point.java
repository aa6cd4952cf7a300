package wayside.testbed.scenario;

import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import wayside.core.scheme.Schemes;
import wayside.core.station.Parameter;
import wayside.core.station.Tuning;

/** One setting of a scenario, with a single value for each key. */
public final class Point {
  private final String source;
  private final Map<String, Written> values;
  private final Map<String, String> label;

  Point(String source, Map<String, Written> values, Collection<Key<?>> swept) {
    this.source = source;
    this.values = values;
    Map<String, String> texts = new LinkedHashMap<>();
    swept.forEach(key -> texts.put(key.name(), Objects.requireNonNullElse(textOf(key), "default")));
    this.label = Collections.unmodifiableMap(texts);
  }

  /** The scheme and the swept keys, with their values as they were written. */
  public Map<String, String> label() {
    return label;
  }

  /** Whether the scenario gives this key a value. */
  public boolean has(Key<?> key) {
    return values.containsKey(key.name());
  }

  /** The value of a key that has a default. */
  public <T> T get(Key<T> key) {
    return find(key).orElseThrow();
  }

  public <T> Optional<T> find(Key<T> key) {
    return text(key).map(key.kind().parse());
  }

  /** The value as it was written. */
  public Optional<String> text(Key<?> key) {
    return Optional.ofNullable(textOf(key));
  }

  public long nanos(Key<Duration> key) {
    return get(key).toNanos();
  }

  /** Whether clients are viewers or downloaders. */
  public boolean hasSessions() {
    return find(Keys.TRAFFIC).filter(type -> !type.equals("requests")).isPresent();
  }

  /** The scenario's, or else that of the scheme's paper. */
  public String policy() {
    return find(Keys.POLICY).or(() -> Schemes.policyOf(get(Keys.SCHEME))).orElse("lru");
  }

  public Tuning tuning() {
    Tuning tuning = Tuning.STANDARD;
    for (Parameter constant : Parameter.values()) {
      Optional<Double> value = find(Keys.of(constant));
      tuning = value.isPresent() ? tuning.with(constant, value.get()) : tuning;
    }
    return tuning;
  }

  /** The stations that the scenario names, in its order, each with one of its keys. */
  public Map<String, Key<?>> namedStations() {
    Map<String, Key<?>> stations = new LinkedHashMap<>();
    for (String name : values.keySet()) {
      if (name.startsWith(Keys.STATIONS)) {
        stations.putIfAbsent(
            name.substring(Keys.STATIONS.length(), name.lastIndexOf('.')), Keys.named(name));
      }
    }
    return stations;
  }

  /** An error about a key, at its line if it has one. */
  public IllegalArgumentException wrong(Key<?> key, String reason) {
    Written written = values.get(key.name());
    String place = written == null ? source : written.place();
    return new IllegalArgumentException(place + ": " + key.name() + ": " + reason);
  }

  /** Equal for two points if they set the same values. */
  public String identity() {
    return changes().toString();
  }

  /** The names of the keys that do not have their defaults. */
  public Set<String> changedKeys() {
    return changes().keySet();
  }

  private Map<String, String> changes() {
    Map<String, String> texts = new TreeMap<>();
    values.forEach((name, written) -> texts.put(name, written.texts().get(0)));
    texts.entrySet().removeIf(text -> text.getValue().equals(Keys.named(text.getKey()).standard()));
    return texts;
  }

  private @Nullable String textOf(Key<?> key) {
    Written written = values.get(key.name());
    return written == null ? key.standard() : written.texts().get(0);
  }
}
