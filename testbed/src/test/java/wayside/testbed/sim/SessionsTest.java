package wayside.testbed.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Simulated viewers and downloaders, against what can be worked out by hand. */
class SessionsTest {
  private static final int SEGMENT_BYTES = 375_000;

  private static final String ALONE =
      """
      scheme: simple
      cache: 500MB
      duration: 10m
      links.delay: 0
      uplink.delay: 0
      topology: {type: line, nodes: 4, gateways: 4}
      """;

  private static final String VIEWER = ALONE + "traffic: {type: viewers, own-share: 1}\n";
  private static final String DOWNLOADER = ALONE + "traffic: {type: downloaders, own-share: 1}\n";
  private static final String STILL = "clients.count: 1\n";
  private static final String MOVING = "clients: {count: 1, movement: east-west, speed: 5}\n";

  @TempDir private Path folder;

  @Test
  void aViewerStallsForAsLongAsTheUplinkFallsShort() throws Exception {
    Map<String, Double> slow = run(VIEWER + STILL + "uplink.bandwidth: 1Mbit");

    assertThat(slow.get("stalled_ratio")).isCloseTo(1 - 1 / 1.5, within(0.01));
    // A playlist of 17 KB, and then one segment.
    assertThat(slow.get("start_ms")).isCloseTo(3_140, withinPercentage(1));
    assertThat(slow.get("wasted_bytes")).isEqualTo(SEGMENT_BYTES);
  }

  @Test
  void aPlayerAsksNoFurtherAheadThanItsBuffer() throws Exception {
    Map<String, Double> fast = run(VIEWER + STILL + "viewers.buffer: 21s");

    assertThat(fast.get("stalled_ratio")).isZero();
    assertThat(fast.get("requests")).isEqualTo(1 + (600 + 20) / 2);
  }

  @Test
  void eachMoveCostsASlowViewerTheSegmentUnderWay() throws Exception {
    Map<String, Double> moving = run(VIEWER + MOVING + "uplink.bandwidth: 1Mbit");

    double passes = moving.get("delivered_bytes") / moving.get("bytes_per_pass");
    assertThat(passes).isGreaterThan(15);
    assertThat(moving.get("wasted_bytes") / SEGMENT_BYTES).isCloseTo(passes, within(1.0));
    assertThat(moving.get("stalled_ratio")).isGreaterThan(0.35);
  }

  @Test
  void viewersOfOneVideoShareItsBytes() throws Exception {
    Map<String, Double> shared =
        run(ALONE + "traffic.type: viewers\ndocuments.count: 1\nclients.count: 12");

    assertThat(shared.get("uplink_per_used_byte")).isCloseTo(1 / 3.0, within(0.001));
  }

  @Test
  void seekingThrowsTheBufferAwayAndLeavingEndsTheRequests() throws Exception {
    String viewers = VIEWER + "clients.count: 4\nuplink.bandwidth: 3Mbit\n";
    Map<String, Double> steady = run(viewers);

    assertThat(run(viewers + "viewers.seek-every: 30s").get("stalled_ratio"))
        .isGreaterThan(5 * steady.get("stalled_ratio"));
    assertThat(run(viewers + "viewers.leave-after: 30s").get("requests"))
        .isPositive()
        .isLessThan(steady.get("requests") / 3);
  }

  @Test
  void aVideoIsFollowedByAnotherAndAReplayComesFromTheClientsCache() throws Exception {
    Map<String, Double> again =
        run(
            ALONE
                + "traffic.type: viewers\ndocuments.count: 1\nviewers.length: 5m\n"
                + "clients: {count: 1, cache: 100MB}");

    assertThat(again.get("client_hit_ratio")).isCloseTo(0.5, within(0.01));
  }

  @Test
  void aViewerWaitsOutAStationThatIsOff() throws Exception {
    Map<String, Double> outage = run(VIEWER + STILL + "stations.n0.down: 2m..4m");

    // Two minutes, less the buffer.
    assertThat(outage.get("stalled_ratio")).isCloseTo(90 / 600.0, within(0.005));
  }

  @Test
  void aDownloadResumesAtEachStationAndAStayLimitsIt() throws Exception {
    Map<String, Double> download =
        run(
            DOWNLOADER
                + MOVING
                + "documents: {min-size: 100MB, max-size: 100MB}\nclients.bandwidth: 2Mbit");

    // No stay is long enough for a whole file, yet one gets through.
    assertThat(download.get("requests")).isEqualTo(1);
    assertThat(download.get("delivered_bytes")).isCloseTo(599 * 250_000, withinPercentage(1));
    assertThat(download.get("bytes_per_pass")).isBetween(20 * 250_000.0, 40 * 250_000.0);
  }

  @Test
  void otherRunsHaveNoneOfTheseMeasures() throws Exception {
    assertThat(run("duration: 10s")).doesNotContainKeys("stalled_ratio", "airtime_s");
  }

  @Test
  void whatCannotBePlayedIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> run(VIEWER + "viewers.buffer: 1s"))
        .withMessageContaining("at least one segment");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> run(VIEWER + "viewers.length: 100d"))
        .withMessageContaining("20000 segments");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> run("viewers.buffer: 9s"))
        .withMessageContaining("only with traffic.type viewers");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> run(VIEWER + "warm-up: 5m\nviewers.leave-after: 1s"))
        .withMessageContaining("no request comes after it");
  }

  private Map<String, Double> run(String yaml) throws IOException, InterruptedException {
    return Simulated.run(folder, yaml, 1);
  }
}
