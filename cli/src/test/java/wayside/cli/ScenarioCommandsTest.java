package wayside.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class ScenarioCommandsTest {
  private static final String SMALL =
      """
      scheme: hop-by-hop
      duration: 60s
      replications: 1
      topology: {type: line, nodes: 2}
      stations.n1.down: 30s..33s
      documents: {count: 20, tags: 10}
      traffic: {interval: 1s, urgent-share: 0.5}
      clients: {count: 2, give-up: 1h}
      """;

  @TempDir Path folder;

  @Test
  void simWritesItsResultsWithAScenarioThatGivesThemAgain() throws IOException {
    Outcome first =
        Outcome.of("sim", scenario(), "--out", folder + "/first", "--set", "cache=[10KB, 1MB]");
    Outcome again = Outcome.of("sim", folder + "/first/resolved.yaml", "--out", folder + "/again");

    assertThat(first.out())
        .as(first.err())
        .hasLineCount(3)
        .contains("hop-by-hop  10KB")
        .isEqualTo(again.out());
    assertThat(folder.resolve("first/results.csv"))
        .hasSameTextualContentAs(folder.resolve("again/results.csv"));
    assertThat(folder.resolve("first/report.html")).content().contains("<svg");
    assertThat(folder.resolve("first/about.json")).content().contains("seeds", "simulated");
  }

  @Test
  void runPlaysTheSameRequestsOnLiveNodesThroughAFailure() throws IOException {
    JsonNode simulated =
        Outcome.of("sim", scenario(), "--out", folder + "/sim", "--json").json().get(0);
    Outcome run =
        Outcome.of("run", scenario(), "--out", folder + "/live", "--json", "--time-scale", "30");

    assertThat(run.status()).as(run.err()).isZero();
    JsonNode live = run.json().get(0);
    assertThat(live.get("requests")).isEqualTo(simulated.get("requests"));
    assertThat(live.get("failed_ratio").asDouble()).isZero();
    assertThat(live.get("zone_hit_ratio").asDouble()).isPositive();
    assertThat(live.get("pending_ratio").asDouble()).isPositive();
  }

  @Test
  void simAndRunAskForTheSameRanges() throws IOException {
    Files.writeString(folder.resolve("t.csv"), "time,id,size\n0,x,300000\n");
    Path ranged =
        Files.writeString(
            folder.resolve("ranged.yaml"),
            """
            replications: 1
            topology.nodes: 1
            tune.origin-hops: 1
            traffic: {trace: t.csv, ranges: 200000}
            clients.give-up: 1h
            """);

    JsonNode simulated =
        Outcome.of("sim", ranged.toString(), "--out", folder + "/sim", "--json").json().get(0);
    JsonNode live =
        Outcome.of("run", ranged.toString(), "--out", folder + "/live", "--json").json().get(0);

    // Each request to the origin is two messages.
    assertThat(live.get("messages_per_request").asDouble())
        .isGreaterThan(2)
        .isEqualTo(simulated.get("messages_per_request").asDouble());
    assertThat(live.get("uplink_bytes").asDouble()).isBetween(300_000.0, 300_100.0);
    assertThat(simulated.get("uplink_bytes").asDouble()).isBetween(300_000.0, 300_100.0);
  }

  @Test
  void runSaysSoIfItsNodesAreTooSlowForTheirClients() throws IOException {
    Path slow =
        Files.writeString(
            folder.resolve("slow.yaml"),
            "{duration: 5s, replications: 1, topology.nodes: 1, clients.count: 5, uplink.delay: 1h}");

    Outcome run = Outcome.of("run", slow.toString(), "--out", folder + "/live", "--json");

    assertThat(run.json().get(0).get("failed_ratio").asDouble()).isOne();
    assertThat(run.err()).contains("clients.give-up, which is 1000 ms", "lower --time-scale");
  }

  @Test
  void badUseIsOneLine() throws IOException {
    String out = folder + "/out";

    Outcome.of("sim").assertOneLine(2, "SCENARIO", "--trace");
    Outcome.of("sim", "roaming").assertOneLine(2, "--out");
    Outcome.of("sim", "roaming", "--out", out, "--policy", "lru")
        .assertOneLine(2, "--policy", "--set");
    Outcome.of("sim", "absent.yaml", "--out", out).assertOneLine(2, "absent.yaml", "paper-zc");
    Outcome.of("sim", "roaming", "--out", scenario()).assertOneLine(2, "not a directory");
    Outcome.of("sim", "roaming", "--out", out, "--set", "cash=1").assertOneLine(2, "--set cash=1");
    Outcome.of("run", "paper-zc", "--out", out, "--set", "links={}").assertOneLine(2, "links");
    Outcome.of("run", "roaming", "--out", out, "--set", "topology.nodes=99")
        .assertOneLine(2, "at most 60");
    Outcome.of("run", "roaming", "--out", out, "--set", "predictor=oracle")
        .assertOneLine(2, "oracle", "only sim");
    Outcome.of("run", "roaming", "--out", out, "--set", "pieces=false")
        .assertOneLine(2, "pieces", "always");
    Outcome.of("sim", "pushing-trips", "--out", out).assertOneLine(2, "--set topology.file=");
    Outcome.of("sim", "web-log", "--out", out).assertOneLine(2, "access.log");
  }

  private String scenario() throws IOException {
    return Files.writeString(folder.resolve("small.yaml"), SMALL).toString();
  }
}
