package wayside.testbed.scenario;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import tools.jackson.databind.json.JsonMapper;

/** The JSON Schema and the manual's table, as the keys imply them. */
final class KeyDocuments {
  private KeyDocuments() {}

  static String schema() {
    Map<String, Object> settings = new TreeMap<>();
    for (Key<?> key : Keys.all()) {
      Map<String, Object> one = new TreeMap<>(key.kind().schema());
      Map<String, Object> sweepable =
          new TreeMap<>(
              Map.of(
                  "description",
                  key.help(),
                  "anyOf",
                  List.of(
                      one, new TreeMap<>(Map.of("type", "array", "minItems", 1, "items", one)))));
      place(settings, key.name().split("\\.", -1), 0, sweepable);
    }
    Map<String, Object> heading = new TreeMap<>();
    for (Key<?> key : Heading.ALL) {
      Map<String, Object> schema = new TreeMap<>(key.kind().schema());
      schema.put("description", key.help());
      heading.put(key.name(), schema);
    }
    heading.put(
        Yaml.CASES,
        new TreeMap<>(Map.of("type", "array", "minItems", 1, "items", closed(Map.of()))));
    settings.remove("additionalProperties");
    settings.put(
        "patternProperties",
        Map.of("^[a-z]+\\.", Map.of("description", "A nested key, written with dots.")));
    Map<String, Object> root = closed(heading);
    root.put("$schema", "https://json-schema.org/draft/2020-12/schema");
    root.put("title", "Wayside scenario");
    root.put("$defs", Map.of("settings", settings));
    return JsonMapper.shared().writerWithDefaultPrettyPrinter().writeValueAsString(root) + "\n";
  }

  static String table() {
    StringBuilder table = new StringBuilder("| Key | Default | Meaning |\n|---|---|---|\n");
    Stream.concat(Heading.ALL.stream(), Keys.all().stream())
        .filter(key -> !key.name().startsWith(Keys.TUNE))
        .forEach(
            key -> {
              String only =
                  key.condition().words().isEmpty() ? "" : " Only " + key.condition().words() + ".";
              table.append(
                  "| `%s` | %s | %s%s |\n"
                      .formatted(
                          key.name().replace("*", "NAME"),
                          key.standard() == null ? "" : "`" + key.standard() + "`",
                          key.help(),
                          only));
            });
    return table.toString();
  }

  private static Map<String, Object> closed(Map<String, Object> properties) {
    return new TreeMap<>(
        Map.of(
            "$ref", "#/$defs/settings", "properties", properties, "unevaluatedProperties", false));
  }

  @SuppressWarnings("unchecked")
  private static void place(Map<String, Object> object, String[] path, int depth, Object leaf) {
    object.put("type", "object");
    object.putIfAbsent("additionalProperties", path[depth].equals("*") ? new TreeMap<>() : false);
    if (path[depth].equals("*")) {
      place((Map<String, Object>) object.get("additionalProperties"), path, depth + 1, leaf);
      return;
    }
    Map<String, Object> properties =
        (Map<String, Object>) object.computeIfAbsent("properties", name -> new TreeMap<>());
    if (depth == path.length - 1) {
      properties.put(path[depth], leaf);
    } else {
      place(
          (Map<String, Object>) properties.computeIfAbsent(path[depth], name -> new TreeMap<>()),
          path,
          depth + 1,
          leaf);
    }
  }
}
