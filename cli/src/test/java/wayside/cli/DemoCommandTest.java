package wayside.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class DemoCommandTest {
  @Test
  @Tag("slow")
  void replaysALogThroughBothMeshesKeepsClientsMovingAndLeavesNothingRunning(@TempDir Path folder)
      throws IOException {
    StringBuilder log = new StringBuilder("not a log line\n");
    for (int second = 0; second < 300; second++) {
      log.append(
          "host%d - - [01/Aug/1995:00:%02d:%02d -0400] \"GET /%d HTTP/1.0\" 200 1000\n"
              .formatted(second % 13, second / 60, second % 60, second % 10));
    }
    Path trace = Files.writeString(folder.resolve("access.log"), log);

    Outcome demo;
    try (RunningCommand kept =
        new RunningCommand(
            Pattern.compile("Dashboard: (\\S+)"),
            "demo",
            "--keep",
            "--json",
            "--trace",
            trace.toString(),
            "--delay",
            "0ms",
            "--tune",
            "query-deadline=10s")) {
      URI dashboard = URI.create(kept.announcement().group(1));
      assertThat(read(dashboard)).contains("<title>Wayside</title>");
      long before = handOffsAt(dashboard);
      await().atMost(Duration.ofSeconds(30)).until(() -> handOffsAt(dashboard) > before);
      demo = kept.stop();
    }

    assertThat(demo.status()).as(demo.err()).isZero();
    JsonNode simple = demo.json().get(0);
    JsonNode fuzzy = demo.json().get(1);
    assertThat(demo.json().findValuesAsString("scheme")).containsExactly("simple", "fuzzy");
    for (JsonNode row : demo.json()) {
      assertThat(row.propertyNames()).contains("local_hit_ratio", "p50_ms", "p99_ms");
      assertThat(row.get("requests").asInt()).isEqualTo(300);
      assertThat(row.get("errors").asInt()).isZero();
      assertThat(row.get("skipped").asInt()).isEqualTo(1);
    }
    assertThat(simple.get("mesh_bytes").asLong()).isZero();
    assertThat(fuzzy.get("peer_hit_ratio").asDouble()).isPositive();
    assertThat(fuzzy.get("origin_bytes").asLong())
        .isGreaterThanOrEqualTo(10_000)
        .isLessThan(simple.get("origin_bytes").asLong());
    await()
        .untilAsserted(
            () ->
                assertThat(Thread.getAllStackTraces().keySet())
                    .noneMatch(thread -> thread.getName().startsWith("cell")));
  }

  @Test
  void badInputIsOneLine(@TempDir Path folder) {
    Outcome.of("demo", "--trace", folder + "/absent.log").assertOneLine(2, "absent.log");
    Outcome.of("demo", "--trace", folder.toString()).assertOneLine(2, folder.toString());
    Outcome.of("demo", "--cache", "1000GB").assertOneLine(2, "more heap");
    Outcome.of("demo", "--tune", "radius=0").assertOneLine(2, "radius");
    Outcome.of("demo", "--kepe").assertOneLine(2, "--kepe");
  }

  private static long handOffsAt(URI dashboard) throws IOException {
    String status = read(dashboard.resolve("v1/status"));
    return JsonMapper.shared().readTree(status).at("/counts/hand_offs").asLong();
  }

  private static String read(URI address) throws IOException {
    try (InputStream body = address.toURL().openStream()) {
      return new String(body.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
