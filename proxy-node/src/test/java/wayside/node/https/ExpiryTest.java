package wayside.node.https;

import static java.time.format.DateTimeFormatter.RFC_1123_DATE_TIME;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import wayside.node.disk.WallClock;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawOrigin;
import wayside.node.testing.TestCa;

class ExpiryTest {
  private static final Instant START = Instant.parse("2030-01-01T00:00:00Z");

  @RegisterExtension final LiveNodes nodes = new LiveNodes();

  private Duration elapsed = Duration.ZERO;
  private Duration error = Duration.ZERO;
  private final List<String> log = new ArrayList<>();
  private final WallClock clock =
      new WallClock(
          () -> elapsed.toNanos(),
          () -> START.plus(elapsed).plus(error),
          new WallClock.Boot(new UUID(0, 1), Duration.ZERO));
  private final Expiry expiry =
      new Expiry(START.plus(Duration.ofDays(100)), clock, () -> elapsed.toNanos(), log::add);

  @Test
  void warnsDailyFromSixtyDaysBeforeAndThenEnds() {
    clock.observe(START);
    elapsed = Duration.ofDays(39);
    assertThat(expiry.check()).isEmpty();

    for (int hours : new int[] {0, 23, 24}) {
      elapsed = Duration.ofDays(41).plusHours(hours);
      assertThat(expiry.check().orElseThrow()).contains("ends at 2030-04-11");
    }
    assertThat(log).hasSize(2);
    assertThat(expiry.hasEnded()).isFalse();

    elapsed = Duration.ofDays(101);
    assertThat(expiry.check().orElseThrow()).contains("ended at", "tunnelled");
    assertThat(expiry.hasEnded()).isTrue();
  }

  @Test
  void aClockThatIsYearsAheadEndsNothing() {
    error = Duration.ofDays(3000);
    assertThat(expiry.check()).isEmpty();
    assertThat(log).singleElement().asString().contains("if the clock is right");

    clock.observe(START);
    elapsed = Duration.ofDays(2);
    assertThat(expiry.check()).isEmpty();
    assertThat(expiry.hasEnded()).isFalse();
    assertThat(log).hasSize(1);
  }

  @Test
  @Tag("slow")
  void aNodeWhoseCertificateHasEndedSaysSoAndTunnels(@TempDir Path folder) throws IOException {
    try (Socket deaf = new Socket()) {
      deaf.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      int port = deaf.getLocalPort();
      Instant made = Instant.now().minus(Duration.ofDays(900));
      TestCa ca = TestCa.madeAt(made, folder, "localhost");
      RawOrigin origin =
          nodes.origin(
              (request, out) ->
                  out.respond(
                      200,
                      "plain",
                      "Date: "
                          + RFC_1123_DATE_TIME.format(
                              ZonedDateTime.now(ZoneOffset.UTC).withNano(0))));
      LiveNode node =
          nodes.node("a", settings -> settings.siteCa(ca.sitePem()).tunnelPorts(Set.of(port)));
      assertThat(node.metric("wayside_site_certificate_end_seconds"))
          .isEqualTo((double) made.plus(Duration.ofDays(820)).getEpochSecond());
      assertThat(connectStatus(node, port)).isEqualTo(200);

      LiveNode.soon()
          .untilAsserted(
              () -> {
                node.get(origin.url("/"), "Cache-Control: no-cache");
                assertThat(node.admin("/actuator/health").body()).contains("DEGRADED", "ended at");
              });
      assertThat(connectStatus(node, port)).isEqualTo(502);
    }
  }

  /** Nothing listens there, so only the node itself can answer with 200. */
  private static int connectStatus(LiveNode node, int port) {
    try (RawClient client = node.connect()) {
      client.sendHead("CONNECT localhost:" + port + " HTTP/1.1", "Host: localhost");
      return client.readHead().status();
    }
  }
}
