package wayside.node.relay;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import wayside.node.http.Url;
import wayside.node.testing.Answered;
import wayside.node.testing.Bodies;
import wayside.node.testing.Cable;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;

/** A node with no uplink and no key, and a faulty cable to its gateway's relay port. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class DamagedRelayTest {
  private static final String BODY = Bodies.random(600_000, 1);

  private final LiveNodes nodes = new LiveNodes();
  private final RawOrigin origin =
      nodes.origin(
          (request, out) ->
              out.respond(200, BODY, "Cache-Control: max-age=600", "Wayside-Frames: 1"));
  private Cable cable;
  private LiveNode g;
  private LiveNode a;
  private volatile String instanceOfA;

  /** Each of the two knows the other through a script, which is how the cable gets between. */
  @BeforeAll
  void start() throws IOException {
    g = nodes.node("g", settings -> settings.scheme("simple"));
    cable = nodes.closedAfterwards(new Cable(g.node().clientAddress()));
    String gateway =
        "{\"profile\":{\"id\":\"g\",\"gateway\":true},\"instance\":\"g\",\"port\":1,\"relay_port\":"
            + cable.url().port()
            + "}";
    RawOrigin apiOfG =
        nodes.origin(
            (request, out) -> {
              if (request.target().equals("/v1/greetings")) {
                instanceOfA = request.body().replaceFirst(".*\"instance\":\"([^\"]*).*", "$1");
              }
              out.respond(200, gateway);
            });
    List<Url> peers = List.of(Url.parse(apiOfG.url("/")));
    a = nodes.node("a", settings -> settings.scheme("simple").uplink(false).peers(peers));
    a.awaitGateway("g via g in 1");
    String form = "{\"profile\":{\"id\":\"a\"},\"instance\":\"" + instanceOfA + "\",\"port\":%s}";
    RawOrigin apiOfA = nodes.origin((request, out) -> out.respond(200, form.formatted(1)));
    String greeting = form.formatted(apiOfA.port());
    try (RawClient client = RawClient.to(g.node().peerAddress())) {
      client.ask("POST", "/v1/greetings", "Content-Length: " + greeting.length());
      client.send(greeting);
      assertThat(client.read().status()).isEqualTo(200);
    }
  }

  @AfterAll
  void stop() {
    nodes.afterEach(null);
  }

  @Test
  void flippedBitReachesNeitherClientNorStoreAndFramesLeaveNoTrace() {
    String url = origin.url("/");
    cable.fail(Cable.Fault.FLIPPED_BIT, 300_000);

    RawMessage broken = a.get(url);

    assertThat(BODY.startsWith(broken.body())).isTrue();
    assertThat(broken.complete()).isFalse();
    assertThat(a.holds(url)).isFalse();

    cable.fail(Cable.Fault.NONE, 0);
    RawMessage sound = a.get(origin.url("/sound"), "Wayside-Frames: 2");

    Answered.byOrigin(sound, BODY);
    assertThat(sound.field("Content-Length")).isEqualTo("600000");
    assertThat(sound.field("Wayside-Frames")).isNull();
    assertThat(origin.requests()).noneMatch(request -> request.fields().has("Wayside-Frames"));
  }

  @Test
  void damagedUploadNeverReachesTheOrigin() {
    String relayHeader = "Wayside-Relay: {\"trail\":[\"a\"],\"instance\":\"%s\",\"local\":true}";
    String wrongChecksum = "\0\0\0\4" + "\0\0\0\0" + "text" + "\0".repeat(8);

    try (RawClient client = g.connect()) {
      client.ask(
          "PUT",
          origin.url("/upload"),
          relayHeader.formatted(instanceOfA),
          "Wayside-Frames: 4",
          "Content-Length: 20");
      client.send(wrongChecksum);
      RawMessage refusal = client.read();

      assertThat(refusal.status()).isEqualTo(400);
      assertThat(refusal.field("Wayside-Receipt")).contains("a frame is damaged");
    }
    assertThat(origin.requests()).allMatch(request -> request.body().isEmpty());
  }
}
