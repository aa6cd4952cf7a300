package wayside.testbed.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import wayside.core.piece.Piece;

class SimulatedPiecesTest {
  private static final int SIZE = 10 * Piece.BYTES;

  /** Clients are dealt to stations in order of appearance. An uplink takes a second for a piece. */
  private static final String TRIANGLE =
      """
      topology: {type: hex, nodes: 3}
      uplink: {bandwidth: 1048576, delay: 1ms}
      traffic.trace: t.csv
      clients.give-up: 5m
      pieces: true
      """;

  private static final String ROOMY = TRIANGLE + "cache: 100MB\n";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"simple, 3", "fuzzy, 1", "adaptive, 1", "zone, 1", "hash, 1"})
  void stationsJoinEachOthersDownloadsIfTheSchemeSharesThem(String scheme, int copies)
      throws Exception {
    for (int apart : new int[] {0, 3}) {
      Map<String, Double> run =
          replay(ROOMY + "scheme: " + scheme, "0 a", apart + " b", 2 * apart + " c", "7 d");

      assertUplink(run, copies * SIZE);
    }
  }

  @ParameterizedTest
  @CsvSource({"3MB, 0", "0, 1500KB", "3MB, 700KB", "5KB, 0"})
  void rangesAndResumedDownloadsCrossTheUplinkOnce(String ranges, String cut) throws Exception {
    String plan = "traffic.ranges: %s\ntraffic.cut-after: %s\n".formatted(ranges, cut);
    Map<String, Double> run = replay(ROOMY + plan + "scheme: zone", "0 a", "50 b", "99 c", "150 a");

    assertThat(run.get("uplink_bytes") / SIZE).isBetween(1.0, 1.01);
    assertThat(run).containsEntry("origin_ratio", 0.25).containsEntry("local_hit_ratio", 0.25);
  }

  @Test
  void aStationThatKeepsNothingFetchesOnlyWhatItsClientReads() throws Exception {
    assertUplink(
        replay(TRIANGLE + "scheme: simple\ncache: 0\ntraffic.cut-after: 300KB", "0 a"), SIZE);
  }

  @Test
  void aDocumentLargerThanTheCacheKeepsItsStart() throws Exception {
    String scenario = TRIANGLE + "scheme: simple\ncache: " + (5 * Piece.BYTES + 1000);

    // Of the five pieces that fit, the last makes way for each one that passes through.
    assertUplink(replay(scenario, "0 a", "50 a"), 2 * SIZE - 4 * Piece.BYTES);
    assertUplink(replay(scenario.replace("pieces: true", ""), "0 a", "50 a"), 2 * SIZE);
  }

  @Test
  void aFollowerGoesOnFromWhereTheFetchingStationWentDown() throws Exception {
    String scenario = ROOMY + "scheme: zone\nstations.n0.down: 6500ms..1h";
    Map<String, Double> run = replay(scenario, "0 a", "1 b");

    // Only the piece that was on the uplink at the time crosses it twice.
    assertThat(run).containsEntry("failed_ratio", 0.5);
    assertThat(run.get("uplink_bytes")).isCloseTo(SIZE + Piece.BYTES, within(1000.0));
  }

  @Test
  void piecesCrossTheLinksOfARouteAtTheSameTime() throws Exception {
    String line =
        """
        topology.type: listed
        stations: {a: {links: b}, b: {links: c}, c: {uplink: true}}
        links: {bandwidth: 1048576, delay: 0}
        uplink: {bandwidth: 1048576, delay: 0}
        traffic.trace: t.csv
        clients.give-up: 5m
        scheme: simple
        """;
    Map<String, Double> run = replay(line + "pieces: true", "0 a");

    assertThat(run.get("mean_ms")).isCloseTo(12_000, within(10.0));
    assertThat(run).containsEntry("mesh_messages", 4.0);
    assertThat(run).containsEntry("mesh_bytes", 2 * (100 + 300.0 + SIZE));
    assertThat(replay(line, "0 a").get("mean_ms")).isCloseTo(30_000, within(10.0));
  }

  @Test
  void aClaimIsARequestAndAReplyForEachStationNearby() throws Exception {
    double whole =
        replay(ROOMY.replace("true", "false") + "scheme: zone", "0 a").get("mesh_messages");

    assertThat(replay(ROOMY + "scheme: zone", "0 a")).containsEntry("mesh_messages", whole + 4);
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "20s, 2"})
  void aStaleHeadKeepsItsPiecesUnlessTheDocumentHasChanged(String updates, int copies)
      throws Exception {
    String documents = "documents: {ttl: 30s, update-every: " + updates + "}";

    assertUplink(replay(ROOMY + "scheme: simple\n" + documents, "0 a", "60 a"), copies * SIZE);
  }

  @Test
  void piecesOfAVersionThatTheOriginHasReplacedAreNotCompleted() throws Exception {
    String scenario = TRIANGLE + "scheme: simple\ncache: 5MB\ndocuments.update-every: 20s";
    Map<String, Double> run = replay(scenario, "0 a", "60 a");

    assertUplink(run, 2 * SIZE);
    assertThat(run).containsEntry("stale_ratio", 0.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"fuzzy", "adaptive"})
  void smallDocumentsAreTheSameWithPiecesAndWithout(String scheme) throws Exception {
    String scenario = "duration: 2m\nclients.movement: straight\ncache: 100KB\nscheme: " + scheme;

    assertThat(Simulated.run(folder, scenario + "\npieces: true", 1))
        .isEqualTo(Simulated.run(folder, scenario, 1));
  }

  @Test
  void aDocumentInPiecesIsPushedAheadOfItsClient() throws Exception {
    String scenario =
        """
        scheme: fuzzy
        cache: 100MB
        duration: 3m
        pieces: true
        topology.nodes: 19
        documents: {min-size: 3MB, max-size: 3MB}
        traffic: {interval: 3s, own-share: 1, own-documents: 3}
        clients: {count: 3, movement: straight}
        """;
    Map<String, Double> run = Simulated.run(folder, scenario, 1);

    assertThat(run.get("pushed_bytes_used"))
        .isPositive()
        .isLessThanOrEqualTo(run.get("pushed_bytes"));
    assertThat(run.get("mesh_bytes")).isGreaterThan(run.get("pushed_bytes"));
  }

  @Test
  void rangesWithoutPiecesAreRefused() {
    assertThatThrownBy(() -> Simulated.run(folder, "traffic.ranges: 1MB\npieces: no", 1))
        .hasMessageContaining("s.yaml:2: pieces: ranges and cuts need pieces");
  }

  /**
   * Clients wait long enough for any station to come back, so a failure is a transfer that hung.
   */
  @ParameterizedTest
  @MethodSource("wayside.core.scheme.Schemes#names")
  void everyDownloadEndsThroughMovementLossEvictionAndFailures(String scheme) throws Exception {
    String rough =
        """
        cache: 12MB
        duration: 2m
        topology: {type: moving, nodes: 8, width: 400, height: 400, speed: 10, gateways: 4}
        links: {loss: 0.05, bandwidth: 50Mbit}
        uplink.bandwidth: 20Mbit
        failures: {mean-up: 2m, mean-down: 10s}
        documents: {count: 8, min-size: 1MB, max-size: 9MB, ttl: 30s, update-every: 1m, tags: 12}
        traffic: {interval: 15s, ranges: 1500KB, cut-after: 1MB, partial-share: 0.5}
        clients.give-up: 30m
        scheme:\s"""
            + scheme;
    Map<String, Double> run = Simulated.run(folder, rough, 1);

    assertThat(run).containsEntry("failed_ratio", 0.0);
    assertThat(Simulated.run(folder, rough, 1)).isEqualTo(run);
  }

  /** Runs overlap by a few bytes. */
  private static void assertUplink(Map<String, Double> run, double bytes) {
    assertThat(run).containsEntry("failed_ratio", 0.0);
    assertThat(run.get("uplink_bytes")).isCloseTo(bytes, within(1000.0));
  }

  /** Each request is a second and a client, and all are for one document. */
  private Map<String, Double> replay(String scenario, String... requests) throws Exception {
    StringBuilder trace = new StringBuilder("time,id,size,client\n");
    for (String request : requests) {
      trace.append(request.replace(" ", ",x," + SIZE + ",")).append('\n');
    }
    Files.writeString(folder.resolve("t.csv"), trace);
    return Simulated.run(folder, scenario, 1);
  }
}
