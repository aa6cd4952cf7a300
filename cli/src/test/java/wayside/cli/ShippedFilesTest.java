package wayside.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.json.JsonMapper;

/** The files in docker/ and packaging/ name only what a node has. */
class ShippedFilesTest {
  private static final Pattern METRIC = Pattern.compile("\\b((?:wayside|jvm)_\\w+)(?:\\{(.*?)})?");
  private static final Pattern LABEL = Pattern.compile("(\\w+)!?=(\"\\w+\")");

  @Test
  void theGrafanaDashboardAsksForMetricsAndLabelsThatANodeExports() throws IOException {
    List<String> queries =
        JsonMapper.shared()
            .readTree(Path.of("../docker/monitoring/dashboard.json"))
            .findValuesAsString("expr");
    List<String> exported;
    try (RunningNode node = new RunningNode();
        InputStream page =
            URI.create("http://" + node.announcement().group(2) + "/actuator/prometheus")
                .toURL()
                .openStream()) {
      exported = new String(page.readAllBytes(), StandardCharsets.UTF_8).lines().toList();
    }

    Matcher metrics = METRIC.matcher(String.join("\n", queries));
    assertThat(metrics.results().toList())
        .hasSizeGreaterThan(10)
        .allSatisfy(
            metric -> {
              List<String> series =
                  exported.stream().filter(s -> s.matches(metric.group(1) + "[{ ].*")).toList();
              assertThat(series).as(metric.group()).isNotEmpty();
              LABEL
                  .matcher(metric.group())
                  .results()
                  .map(label -> label.group(1) + "=" + label.group(2))
                  .forEach(label -> assertThat(series).as(label).anyMatch(s -> s.contains(label)));
            });
  }

  @Test
  void everyExampleInThePackagedSettingsIsOneThatANodeReads(@TempDir Path folder)
      throws IOException {
    String uncommented =
        Files.readString(Path.of("../packaging/node.yaml")).replaceAll("(?m)^#(?=[a-z]|  -)", "");
    List<Setting> settings =
        ConfigFile.read(Files.writeString(folder.resolve("node.yaml"), uncommented));

    new Configuration().addFile(settings);

    assertThat(settings).extracting(Setting::name).contains("listen", "data", "peer", "mesh-key");
    // Two values of a repeated option must not be joined, as those of a position are.
    assertThat(settings)
        .filteredOn(setting -> setting.name().equals("recipe"))
        .singleElement()
        .satisfies(setting -> assertThat(setting.values()).hasSize(2));
  }
}
