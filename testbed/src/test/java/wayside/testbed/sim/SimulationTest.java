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
import wayside.testbed.play.Timeline;
import wayside.testbed.world.RequestSchedule;
import wayside.testbed.world.World;

class SimulationTest {
  /** Clients are dealt to stations in order of appearance: a - b - c - origin. */
  private static final String LINE =
      """
      topology.type: listed
      stations: {a: {links: b}, b: {links: c}, c: {uplink: true}}
      links.delay: 10ms
      uplink.delay: 100ms
      traffic.trace: t.csv
      """;

  private static final String ROUGH =
      """
      cache: 100KB
      duration: 4m
      topology: {type: moving, nodes: 16, width: 700, height: 700, speed: 10, gateways: 4}
      links: {loss: 0.05, bandwidth: 1Mbit}
      failures: {mean-up: 2m, mean-down: 10s}
      documents: {count: 200, ttl: 30s, update-every: 1m, tags: 12}
      traffic: {interval: 2s, urgent-share: 0.5}
      """;

  @TempDir Path folder;

  @Test
  void aMissCrossesEveryLinkTwiceAndAHitNone() throws Exception {
    assertThat(replay(LINE + "scheme: simple", "0,x,1000,a", "5,x,1000,a"))
        .containsEntry("local_hit_ratio", 0.5)
        .containsEntry("mean_ms", 240 / 2.0)
        .containsEntry("mean_hops", 22 / 2.0)
        .containsEntry("mesh_messages", 4.0)
        .containsEntry("messages_per_request", 44 / 2.0)
        .containsEntry("mesh_bytes", 2 * (100 + 300 + 1000.0))
        .containsEntry("uplink_bytes", 1000.0)
        .containsEntry("delay_savings_ratio", 0.5);
  }

  @ParameterizedTest
  @CsvSource({"simple, 0, 0", "hop-by-hop, 0.2, 0.2"})
  void stationsOnTheRouteAnswerOnlyIfTheSchemeAsksThem(String scheme, double zone, double remote)
      throws Exception {
    assertThat(
            replay(
                LINE + "scheme: " + scheme, "0,w,9,a", "1,x,9,b", "2,y,9,c", "3,x,9,a", "4,y,9,a"))
        .containsEntry("zone_hit_ratio", zone)
        .containsEntry("remote_hit_ratio", remote);
  }

  /** The copy at a has expired, while the one that c fetched later is fresh. */
  @ParameterizedTest
  @CsvSource({"262144, 1", "262145, 0"})
  void largeStaleCopyIsRevalidatedAsOnALiveNode(int bytes, int peerHits) throws Exception {
    String scenario = LINE + "scheme: hop-by-hop\ndocuments.ttl: 10s";
    String x = ",x," + bytes;
    assertThat(replay(scenario, "0" + x + ",a", "1,y,9,b", "8" + x + ",c", "15" + x + ",a"))
        .containsEntry("remote_hit_ratio", peerHits / 4.0);
  }

  @Test
  void documentsQueueBehindEachOther() throws Exception {
    String scenario = LINE + "scheme: simple\nuplink.bandwidth: 10000";

    // The request takes 10 ms to send, and each reply a second.
    assertThat(replay(scenario, "0,x,9700,a", "0,y,9700,a"))
        .containsEntry("mean_ms", 250 + 1500.0)
        .containsEntry("pending_ratio", 1.0);
  }

  @Test
  void requestsForOneDocumentShareAFetch() throws Exception {
    assertThat(replay(LINE + "scheme: simple", "0,x,1000,a", "0,x,1000,a"))
        .containsEntry("uplink_bytes", 1000.0)
        .containsEntry("local_hit_ratio", 0.5);
  }

  @Test
  void anExpiredCopyIsConfirmedOrReplaced() throws Exception {
    String scenario = LINE + "scheme: simple\ndocuments.ttl: 10s\n";
    String[] requests = {"0,x,1000,a", "9,x,1000,a", "20,x,1000,a"};

    assertThat(replay(scenario, requests))
        .containsEntry("origin_ratio", 2 / 3.0)
        .containsEntry("uplink_bytes", 1000.0)
        .containsEntry("stale_ratio", 0.0);
    assertThat(replay(scenario + "documents.update-every: 2s", requests))
        .containsEntry("uplink_bytes", 2000.0)
        .containsEntry("stale_ratio", 1 / 3.0);
  }

  @Test
  void aClientRetriesUntilThePartitionHealsOrItGivesUp() throws Exception {
    assertThat(
            replay(LINE + "stations.b.down: 1s..30s", "0,w,9,a", "2,w,9,a", "5,x,9,a", "25,y,9,a"))
        .containsEntry("failed_ratio", 0.25)
        .containsEntry("pending_ratio", 0.5)
        .containsEntry("local_hit_ratio", 0.25);
  }

  @Test
  void twoStationsThatPassOneDocumentToEachOtherDoNotWaitForEver() throws Exception {
    // g - a - b - h. The way out turns from h to g while a's request is crossing to b.
    String scenario =
        """
        scheme: hop-by-hop
        topology.type: listed
        stations:
          a: {links: b g}
          b: {links: h}
          g: {uplink: true, down: 0..1100ms}
          h: {uplink: true, down: 1200ms..1h}
        links.delay: 500ms
        traffic.trace: t.csv
        """;

    assertThat(replay(scenario, "0,w,9,a", "1,x,9,a", "1.3,x,9,b", "60,x,9,a", "60,x,9,b"))
        .containsEntry("failed_ratio", 0.0);
  }

  @Test
  void withNoWarmUpTheFirstMessagesCount() throws Exception {
    double all = replay(LINE + "scheme: cbcc", "0,x,9,a").get("mesh_messages");
    Timeline timeline = new Timeline();
    World world = Simulated.world(folder, LINE + "scheme: cbcc", 1);
    SimMesh mesh = new SimMesh(world, timeline);
    boolean[] answered = {false};

    mesh.connect(world.topology().graphAt(0));
    assertThat(mesh.counts().meshMessages()).isPositive();
    try (RequestSchedule demand = world.demand()) {
      mesh.ask(demand.next(), reply -> answered[0] = true, () -> {});
    }
    mesh.runUntil(() -> answered[0]);

    assertThat(all).isEqualTo((double) mesh.counts().meshMessages());
  }

  @Test
  void aStationThatFailsLosesItsCache() throws Exception {
    assertThat(replay(LINE + "stations.a.down: 1s..2s", "0,x,9,a", "3,x,9,a"))
        .containsEntry("origin_ratio", 1.0);
  }

  @Test
  void theWarmUpIsLeftOut() throws Exception {
    assertThat(replay(LINE + "warm-up: 3s", "0,x,9,a", "5,x,9,a"))
        .containsEntry("requests", 1.0)
        .containsEntry("hit_ratio", 1.0)
        .containsEntry("uplink_bytes", 0.0);
  }

  @Test
  void aScenarioThatCanOnlyGiveNonsenseIsRefused() {
    assertThatThrownBy(() -> replay(LINE + "stations.d.cache: 1MB", "0,x,9,a"))
        .hasMessageContaining("s.yaml:1: topology.type: no links lead from station d");
    assertThatThrownBy(() -> Simulated.run(folder, "duration: 1ms\ntraffic.interval: 1d", 1))
        .hasMessageContaining("s.yaml:1: duration: no request comes within it");
  }

  @Test
  void aClientLooksInItsOwnCacheFirst() throws Exception {
    assertThat(replay(LINE + "clients.cache: 10", "0,x,9,a", "1,x,9,a", "2,y,9,a", "3,x,9,a"))
        .containsEntry("client_hit_ratio", 0.25)
        .containsEntry("local_hit_ratio", 0.25);
  }

  @Test
  void lostTransmissionsAreSentAgain() throws Exception {
    Map<String, Double> run =
        Simulated.run(
            folder,
            "scheme: simple\ncache: 0\ndocuments.count: 1000000000\ntraffic.zipf: 0\nclients.count: 1\ntraffic.interval: 1s\nduration: 2h\n"
                + "topology: {type: line, nodes: 2}\nstations.n0.clients: no\nlinks.loss: 0.2",
            1);

    assertThat(run.get("mesh_messages") / run.get("requests")).isCloseTo(2 / 0.8, within(0.05));
    assertThat(run).containsEntry("failed_ratio", 0.0);
  }

  @Test
  void pushesAheadOfMovingClientsAreUsed() throws Exception {
    String scenario =
        "duration: 5m\ncache: 200KB\nclients: {count: 5, movement: straight}\ntraffic: {interval: 1s, own-share: 0.8}\ntopology.nodes: 19\nscheme: ";
    Map<String, Double> fuzzy = Simulated.run(folder, scenario + "fuzzy", 1);

    assertThat(fuzzy.get("pushed_bytes_used")).isPositive().isLessThan(fuzzy.get("pushed_bytes"));
    assertThat(fuzzy.get("local_hit_ratio"))
        .isGreaterThan(Simulated.run(folder, scenario + "simple", 1).get("local_hit_ratio"));
  }

  @ParameterizedTest
  @MethodSource("wayside.core.scheme.Schemes#names")
  void oneSeedGivesOneResultThroughMovementLossAndFailures(String scheme) throws Exception {
    Map<String, Double> run = Simulated.run(folder, ROUGH + "scheme: " + scheme, 1);

    assertThat(Simulated.run(folder, ROUGH + "scheme: " + scheme, 1)).isEqualTo(run);
    assertThat(run.get("hit_ratio") + run.get("origin_ratio") + run.get("failed_ratio"))
        .isCloseTo(1, within(1e-9));
    assertThat(run.get("failed_ratio")).isBetween(0.001, 0.2);
  }

  @Test
  void aSeedDecidesTheRequestsWhateverTheScheme() throws Exception {
    double requests = Simulated.run(folder, ROUGH + "scheme: simple", 1).get("requests");

    assertThat(Simulated.run(folder, ROUGH + "scheme: zone", 1).get("requests"))
        .isEqualTo(requests);
    assertThat(Simulated.run(folder, ROUGH + "scheme: simple", 2).get("requests"))
        .isNotEqualTo(requests);
  }

  private Map<String, Double> replay(String scenario, String... rows) throws Exception {
    Files.writeString(
        folder.resolve("t.csv"), "time,id,size,client\n" + String.join("\n", rows) + "\n");
    return Simulated.run(folder, scenario, 1);
  }
}
