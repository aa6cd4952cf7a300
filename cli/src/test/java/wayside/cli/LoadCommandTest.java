package wayside.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import tools.jackson.databind.JsonNode;
import wayside.workload.movement.Position;

/** An origin answers absolute URLs too, so it stands in for a node that caches nothing. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class LoadCommandTest {
  private static final String LOG =
      """
      a - - [01/Aug/2020:00:00:00 +0000] "GET /f?x=a|b HTTP/1.1" 200 10
      b - - [01/Aug/2020:00:00:01 +0000] "GET http://h/\\"q\\"\\\\\\xC3\\xA9 HTTP/1.1" 200 200 "-" "-"
      not a line of a log
      b - - [01/Aug/2020:00:00:02 +0000] "CONNECT h:443 HTTP/1.1" 200 99 "-" "-"
      b - - [01/Aug/2020:00:00:03 +0000] "GET /f?x=a|b HTTP/1.1" 200 99
      """;

  private final RunningOrigin usual = new RunningOrigin();

  @AfterAll
  void stop() {
    usual.close();
  }

  @Test
  void theDefaultsFitTheOriginsUnderAnySeed() {
    Outcome outcome = load(usual, "--requests=300", "--seed=7", "--json");
    assertThat(outcome.err()).isEmpty();
    assertThat(outcome.status()).isZero();
    assertThat(counts(outcome, "requests", "origin_requests", "errors", "skipped"))
        .containsExactly(300L, 300L, 0L, 0L);

    String port =
        new CommandLine(new OriginCommand()).getCommandSpec().findOption("--port").defaultValue();
    assertThat(Outcome.of("load", "--help").out()).contains("Default: http://127.0.0.1:" + port);
  }

  @Test
  void viewersPlayGeneratedVideosThatNoOptionOfTheOriginNames() {
    Outcome outcome =
        load(
            usual,
            "--viewers",
            "--clients=2",
            "--own-share=1",
            "--duration=500ms",
            "--segment=100ms",
            "--buffer=300ms",
            "--json");
    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertThat(outcome.json().get(0).get("stalled_ratio").asDouble()).isBetween(0.0, 1.0);
    // The buffer allows each a playlist and eight segments.
    assertThat(counts(outcome, "requests").get(0)).isLessThanOrEqualTo(18);
    assertThat(counts(outcome, "delivered_bytes")).isEqualTo(counts(outcome, "origin_bytes"));

    load(usual, "--viewers", "--rate=5").assertOneLine(2, "--rate cannot be used with --viewers");
    load(usual, "--buffer=5s").assertOneLine(2, "--buffer needs --viewers");
    load(usual, "--viewers", "--bitrate=0").assertOneLine(2, "1 byte to 1GB");
  }

  @Test
  void oneSeedGivesTheSameRequestsAndMovesAtAnyPace() {
    String node = usual.url().getAuthority();
    String mesh = "load --json --reverse --requests=200 --clients=2 --movement=street-grid";
    mesh += " --node=" + node + "@0,0 --node=http://" + node + "/@-100,0";
    String[] keys = {"origin_bytes", "station_changes"};
    List<Long> first = counts(Outcome.of(mesh.split(" ")), keys);
    assertThat(first).allMatch(count -> count > 0);
    assertThat(counts(Outcome.of((mesh + " --rate=2000").split(" ")), keys)).isEqualTo(first);
    assertThat(counts(Outcome.of((mesh + " --seed=2").split(" ")), keys)).isNotEqualTo(first);
  }

  @Test
  void replaysALogAndAgreesWithTheOriginsCounts(@TempDir Path folder) throws IOException {
    String log = Files.writeString(folder.resolve("a.log"), LOG).toString();
    try (RunningOrigin origin = new RunningOrigin("--trace", log, "--json")) {
      Outcome outcome = load(origin, "--trace", log, "--json");
      outcome.assertOneLine(0, "a.log line 3");
      assertThat(counts(outcome, "requests", "origin_bytes", "urls", "clients"))
          .containsExactly(3L, 220L, 2L, 2L);
      assertThat(counts(outcome, "skipped", "skipped_broken", "skipped_not_get"))
          .containsExactly(2L, 1L, 1L);
      assertThat(counts(origin.stop(), "requests", "body_bytes")).containsExactly(3L, 220L);
    }
  }

  @Test
  void rangesCoverEachDocumentOnceThoughTheOriginCutsThem() {
    try (RunningOrigin origin = new RunningOrigin("--size=10000", "--cut-after=2000", "--json")) {
      Outcome ranged = load(origin, "--size=10000", "--requests=5", "--ranges=3000", "--json");
      assertThat(counts(ranged, "requests", "errors", "origin_bytes"))
          .containsExactly(5L, 0L, 50_000L);
      assertThat(counts(ranged, "retries").get(0)).isGreaterThanOrEqualTo(10);
      assertThat(counts(origin.stop(), "body_bytes")).containsExactly(50_000L);
    }
  }

  @Test
  void cutDownloadsFinishWhetherOrNotTheOriginServesRanges() {
    String[] options = {"--requests=20", "--ranges=5KB", "--cut-after=3KB", "--json"};
    List<Long> whole = counts(load(usual, "--requests=20", "--json"), "errors", "origin_bytes");
    assertThat(counts(load(usual, options), "errors", "origin_bytes")).isEqualTo(whole);
    try (RunningOrigin origin = new RunningOrigin("--ignore-ranges", "--json")) {
      assertThat(counts(load(origin, options), "errors", "origin_bytes")).isEqualTo(whole);
      assertThat(counts(origin.stop(), "requests")).containsExactly(20L);
    }
  }

  @Test
  void aSavedWorkloadReplaysAsTheGeneratedOneDoes(@TempDir Path folder) {
    String[] keys = {"requests", "origin_bytes", "errors", "clients"};
    List<Long> generated = counts(load(usual, "--requests=100", "--clients=3", "--json"), keys);
    for (String name : List.of("a.csv.gz", "a.bin.zst")) {
      String file = folder.resolve(name).toString();
      Outcome saved = Outcome.of("load", "--requests=100", "--clients=3", "--write-trace", file);
      assertThat(saved.status()).isZero();
      try (RunningOrigin origin = new RunningOrigin("--trace", file)) {
        Outcome dealt = load(origin, "--trace", file, "--clients=3", "--json");
        if (name.contains("csv")) {
          dealt.assertOneLine(2, "--clients", "names its own");
          dealt = load(origin, "--trace", file, "--json");
        }
        assertThat(counts(dealt, keys)).isEqualTo(generated);
      }
      Outcome.of("load", "--trace", file, "--write-trace", file).assertOneLine(2, "overwrite");
    }
  }

  @Test
  void saysSoWhenTheCataloguesDiffer() {
    Outcome otherSizes = load(usual, "--requests=20", "--size=100");
    otherSizes.assertOneLine(1, "20 of 20 requests", "another catalogue", "the same --documents");
    assertThat(otherSizes.out()).containsPattern("errors +20");
    load(usual, "--requests=20", "--documents=1000000", "--own-share=0")
        .assertOneLine(1, "serves 1000 generated", "workload has 1000000 generated");
  }

  @Test
  void aWrongBodyFailsTheRun(@TempDir Path folder) throws IOException {
    Files.writeString(Files.createDirectory(folder.resolve("doc")).resolve("0"), "other");
    try (RunningOrigin origin = new RunningOrigin("--folder", folder.toString())) {
      Outcome outcome = load(origin, "--requests=2", "--documents=1", "--own-share=0", "--json");
      outcome.assertOneLine(1, "wrong body", "/doc/0");
      assertThat(counts(outcome, "errors", "wrong_bodies")).containsExactly(2L, 2L);
    }
  }

  @Test
  void aNodeThatIsNotListeningIsOneLine() throws IOException {
    try (Socket reserved = new Socket()) {
      reserved.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      String node = "127.0.0.1:" + reserved.getLocalPort();
      Outcome.of("load", "--node", node).assertOneLine(1, "cannot reach the node at " + node);
    }
  }

  @Test
  void wrongInputIsOneLine(@TempDir Path folder) {
    String missing = folder.resolve("missing").toString();
    load(usual, "--trace", missing).assertOneLine(2, missing, "no such file");
    load(usual, "--trace", missing, "--zipf=1").assertOneLine(2, "--zipf cannot be used with");
    load(usual, "--trace", missing, "--size=1").assertOneLine(2, "--size cannot be used with");
    load(usual, "--reverse").assertOneLine(2, "--origin cannot be used with --reverse");
    load(usual, "--own-share=50").assertOneLine(2, "own share must be 0 to 1");
    load(usual, "--rate=0").assertOneLine(2, "rate");
    load(usual, "--movement=fly").assertOneLine(2, "--movement", "random-waypoint, street-grid");
    Outcome.of("load", "--node=" + usual.url(), "--origin=http://a b").assertOneLine(2, "--origin");
    load(usual, "--node=3128").assertOneLine(2, "--node", "'3128' is not a node");
    load(usual, "--node", usual.url() + "@1").assertOneLine(2, "--node", "not a position");
    load(usual, "--node", usual.url() + "@1,2").assertOneLine(2, "every --node a position");
  }

  @Test
  void readsNodeAddresses() {
    NodeAddress.Converter converter = new NodeAddress.Converter();
    assertThat(converter.convert("HTTP://pi_1.local:80/"))
        .isEqualTo(new NodeAddress("pi_1.local", 80, null));
    assertThat(converter.convert("[::1]:3128@-50,86.6"))
        .isEqualTo(new NodeAddress("[::1]", 3128, new Position(-50, 86.6)));
  }

  private static Outcome load(RunningOrigin origin, String... options) {
    Stream<String> command =
        Stream.of("load", "--node=" + origin.url(), "--origin=" + origin.url());
    return Outcome.of(Stream.concat(command, Stream.of(options)).toArray(String[]::new));
  }

  private static List<Long> counts(Outcome outcome, String... keys) {
    JsonNode row = outcome.json().get(0);
    return Stream.of(keys).map(key -> row.required(key).asLong()).toList();
  }
}
