package wayside.testbed.scenario;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import tools.jackson.databind.json.JsonMapper;

/** Writes a scenario out again, with the defaults that it relied on. */
final class Resolved {
  private static final Pattern PLAIN = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]*");

  private Resolved() {}

  static String yaml(
      Map<String, String> heading,
      Map<String, Written> base,
      List<Map<String, Written>> cases,
      List<Point> points) {
    StringBuilder yaml = new StringBuilder();
    heading.forEach((name, text) -> yaml.append(line(name, List.of(text))));
    for (Key<?> key : Keys.all()) {
      Written written = base.get(key.name());
      if (written != null) {
        yaml.append(line(key.name(), written.texts()));
      } else if (key.standard() != null && points.stream().anyMatch(key.condition().test())) {
        yaml.append(line(key.name(), List.of(key.standard())));
      }
    }
    base.values().stream()
        .filter(written -> written.name().startsWith(Keys.STATIONS))
        .forEach(written -> yaml.append(line(written.name(), written.texts())));
    yaml.append(cases.isEmpty() ? "" : Yaml.CASES + ":\n");
    for (Map<String, Written> each : cases) {
      yaml.append(
          each.values().stream()
              .map(written -> line(written.name(), written.texts()).strip())
              .collect(Collectors.joining(", ", "  - {", "}\n")));
    }
    return yaml.toString();
  }

  private static String line(String name, List<String> texts) {
    String values = texts.stream().map(Resolved::quoted).collect(Collectors.joining(", "));
    return quoted(name) + ": " + (texts.size() == 1 ? values : "[" + values + "]") + "\n";
  }

  private static String quoted(String text) {
    return PLAIN.matcher(text).matches() ? text : JsonMapper.shared().writeValueAsString(text);
  }
}
