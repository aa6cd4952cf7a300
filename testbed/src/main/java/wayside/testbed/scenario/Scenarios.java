package wayside.testbed.scenario;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.LongStream;
import wayside.testbed.text.Spelling;
import wayside.testbed.text.TextFiles;

/** Finds and reads scenarios. Whatever is wrong with one is an {@link IllegalArgumentException}. */
public final class Scenarios {
  public static final List<String> BUILT_IN =
      List.of(
          "roaming",
          "agreement",
          "downloads",
          "viewers",
          "viewers-models",
          "viewers-rates",
          "crossing",
          "pushing-trips",
          "pushing-models",
          "web-log",
          "paper-fuzzy",
          "paper-fccs",
          "paper-zc",
          "paper-cbcc",
          "paper-ccd");

  private static final int MAX_BYTES = 1 << 20;
  private static final int MAX_RUNS = 100_000;

  private final String source;
  private final Map<String, Written> heading = new HashMap<>();
  private final Map<String, Written> base;
  private final List<Map<String, Written>> cases = new ArrayList<>();

  private Scenarios(String source, Path folder, String text) {
    this.source = source;
    Yaml.Sections sections = Yaml.read(source, text);
    base = checked(sections.base(), folder, true);
    sections.cases().forEach(section -> cases.add(checked(section, folder, false)));
  }

  /**
   * Reads a file, or else the built-in scenario of that name.
   *
   * @param assignments each {@code KEY=VALUE}, which overrules the scenario and its cases
   */
  public static Scenario read(String fileOrName, List<String> assignments) throws IOException {
    Path file = Path.of(fileOrName);
    boolean builtIn = BUILT_IN.contains(fileOrName) && !Files.isRegularFile(file);
    if (!builtIn && !Files.exists(file)) {
      throw new IllegalArgumentException(
          fileOrName + ": no such file; the built-in scenarios are " + String.join(", ", BUILT_IN));
    }
    String text = builtIn ? textOf(fileOrName) : TextFiles.read(file, MAX_BYTES);
    Scenarios reader = new Scenarios(fileOrName, file.toAbsolutePath().resolveSibling(""), text);
    reader.overrule(assignments.stream().map(Yaml::assignment).toList());
    return reader.scenario(String.valueOf(file.getFileName()).replaceFirst("\\.\\w+$", ""));
  }

  /** The built-in scenario of that name, whatever files there are. */
  public static Scenario builtIn(String name) {
    return new Scenarios(name, Path.of(""), textOf(name)).scenario(name);
  }

  private static String textOf(String builtIn) {
    return TextFiles.resource(Scenarios.class, "/scenarios/" + builtIn + ".yaml");
  }

  private void overrule(List<Written> assignments) {
    Map<String, Written> changes = checked(assignments, Path.of("").toAbsolutePath(), true);
    base.putAll(changes);
    cases.forEach(section -> section.keySet().removeAll(changes.keySet()));
  }

  /** The section by its keys' proper names, once every value has been found readable. */
  private Map<String, Written> checked(List<Written> section, Path folder, boolean takesHeading) {
    Map<String, Written> values = new LinkedHashMap<>();
    for (Written written : section) {
      Key<?> key = Heading.named(written.name()).orElseGet(() -> keyOf(written));
      List<String> texts = written.texts();
      if (key.equals(Keys.TRACE) || key.equals(Keys.MOVEMENT_FILE)) {
        texts = texts.stream().map(path -> folder.resolve(path).normalize().toString()).toList();
      }
      Written value = new Written(key.name(), texts, written.place());
      if (new HashSet<>(value.as(key.kind())).size() < texts.size()) {
        throw value.wrong(key.name() + " has a value twice");
      } else if (values.put(key.name(), value) != null) {
        throw value.wrong(key.name() + " is given twice");
      } else if (Heading.ALL.contains(key) && !takesHeading) {
        throw value.wrong(key.name() + " is for the whole scenario, not for a case");
      }
    }
    for (Key<?> key : Heading.ALL) {
      Optional.ofNullable(values.remove(key.name()))
          .ifPresent(value -> heading.put(key.name(), value));
    }
    return values;
  }

  private static Key<?> keyOf(Written written) {
    try {
      return Keys.named(written.name());
    } catch (IllegalArgumentException unknown) {
      List<String> names = new ArrayList<>(List.of(Yaml.CASES));
      Heading.ALL.forEach(key -> names.add(key.name()));
      throw written.wrong(
          Spelling.meant(written.name().toLowerCase(Locale.ROOT), names)
              .map(meant -> "unknown key '" + written.name() + "'; did you mean " + meant + "?")
              .orElse(String.valueOf(unknown.getMessage())));
    }
  }

  private Scenario scenario(String fileName) {
    Map<String, String> head = new LinkedHashMap<>();
    for (Key<?> key : Heading.ALL) {
      Written written = heading.get(key.name());
      String text = written == null ? key.standard() : written.single(Kind.TEXT);
      head.compute(
          key.name(), (name, none) -> text == null && key.equals(Heading.NAME) ? fileName : text);
    }
    int replications = valueOf(Heading.REPLICATIONS, head);
    long firstSeed = valueOf(Heading.SEED, head);
    List<Point> points = new Sweeps(source, base, cases).points(MAX_RUNS / replications);
    return new Scenario(
        valueOf(Heading.NAME, head),
        head.getOrDefault(Heading.DESCRIPTION.name(), ""),
        LongStream.range(firstSeed, firstSeed + replications).boxed().toList(),
        points,
        Resolved.yaml(head, base, cases, points));
  }

  private static <T> T valueOf(Key<T> key, Map<String, String> texts) {
    return key.kind().parse().apply(Objects.requireNonNull(texts.get(key.name())));
  }
}
