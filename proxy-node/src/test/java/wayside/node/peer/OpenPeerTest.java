package wayside.node.peer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static wayside.node.testing.LiveNode.soon;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import wayside.core.message.Header;
import wayside.core.message.Offer;
import wayside.core.station.Parameter;
import wayside.core.store.DocumentId;
import wayside.node.http.Url;
import wayside.node.store.CacheKey;
import wayside.node.testing.Answered;
import wayside.node.testing.HttpsSite;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;
import wayside.node.testing.RawSocket;

/** A node that decrypts, and a scripted neighbour {@code x} that has needed no key to be one. */
@Tag("slow")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class OpenPeerTest {
  private static final String GREETING =
      "{\"profile\":{\"id\":\"x\"},\"instance\":\"1\",\"port\":1}";
  private static final String HOUR = "Cache-Control: max-age=3600";

  private final LiveNodes nodes = new LiveNodes();
  private final RawOrigin plain = nodes.origin(OpenPeerTest::answer);
  private final RawOrigin neighbour = nodes.origin(this::answerAsNeighbour);
  private final Map<String, String> framesById = new ConcurrentHashMap<>();
  private HttpsSite site;
  private RawOrigin origin;
  private LiveNode node;

  @BeforeAll
  void start(@TempDir Path folder) throws Exception {
    site = HttpsSite.in(folder);
    origin = nodes.closedAfterwards(site.origin(OpenPeerTest::answer));
    node =
        nodes.node(
            "a",
            settings ->
                site.serving(settings, origin)
                    .tuning(LiveNodes.PATIENT.with(Parameter.QUERY_DEADLINE, 0.05))
                    .peers(List.of(Url.parse(neighbour.url("/")))));
    soon().until(() -> tell("").status() == 204);
  }

  @AfterAll
  void stop() {
    nodes.afterEach(null);
  }

  @Test
  void itCannotReadAnHttpsCopyOrLearnThatThereIsOne() {
    for (String target : List.of("/held", "/varying")) {
      site.get(node, origin, target);
      node.get(plain.url(target));

      for (String query : List.of("", "?trail=x&to=a", "?max_age_nanos=999999999999")) {
        assertThat(fetch(idOf(plain.url(target)), query)).isIn(200, 300);
        assertThat(fetch(idOf(HttpsSite.url(origin, target)), query)).isEqualTo(404);
      }
    }
  }

  @Test
  void itHearsOfNoHttpsRequestChangeOrUse() {
    try (RawClient client = site.connect(node, origin, "Wayside-Client: alice")) {
      client.get(HttpsSite.url(origin, "/changed"));
      client.get(HttpsSite.url(origin, "/used"));
      client.ask("DELETE", HttpsSite.url(origin, "/changed"));
      client.read();
    }
    node.get(plain.url("/changed"));
    node.get(plain.url("/used"), "Wayside-Client: alice");
    try (RawClient client = node.connect()) {
      client.ask("DELETE", plain.url("/changed"));
      client.read();
    }
    tell("{\"type\":\"claim\",\"client\":\"alice\",\"counter\":9,\"idle_nanos\":0}");

    soon().until(() -> heard("/v1/purges").contains(idOf(plain.url("/changed")).toString()));
    soon()
        .until(
            () ->
                heard("/v1/messages")
                    .matches("(?s).*handover.*" + idOf(plain.url("/used")) + ".*"));
    for (String target : List.of("/changed", "/used")) {
      assertThat(heard("/")).doesNotContain(idOf(HttpsSite.url(origin, target)).toString());
    }
  }

  @Test
  void itCannotPushOneEvenAsAVariantOfAnotherUrl() {
    String direct = HttpsSite.url(origin, "/pushed");
    String disguised = HttpsSite.url(origin, "/disguised");
    String harmless = plain.url("/pushed");

    push(idOf(direct), direct, HOUR);
    push(idOf(disguised), plain.url("/disguise"), HOUR + "~Vary: Accept");
    push(idOf(harmless), harmless, HOUR);

    soon().until(() -> node.holds(harmless));
    Answered.byOrigin(site.get(node, origin, "/pushed"), "original");
    Answered.byOrigin(site.get(node, origin, "/disguised"), "original");
  }

  @Test
  void itCannotRelayInsideAnInterceptedConnection() {
    String header = "Wayside-Relay: {\"trail\":[\"x\"],\"instance\":\"1\",\"local\":true}";

    assertThat(node.get(plain.url("/relayed"), header).status()).isEqualTo(200);
    assertThat(site.get(node, origin, "/relayed", header).status()).isEqualTo(403);
  }

  private static void answer(RawMessage request, RawSocket out) {
    out.respond(200, "original", HOUR, request.target().equals("/varying") ? "Vary: A" : "A: a");
  }

  private void answerAsNeighbour(RawMessage request, RawSocket out) {
    out.respond(
        200, framesById.getOrDefault(request.target().replaceAll(".*/|\\?.*", ""), GREETING));
  }

  /** Offers a document, and waits until the node has asked for it. */
  private void push(DocumentId id, String url, String fields) {
    Map<String, Object> head =
        Map.of(
            "url", url, "status", 200, "reason", "", "fields", fields.split("~|: "), "length", 6);
    framesById.put(
        id.toString(),
        frame(PeerJson.write(head)) + frame("pushed".getBytes(ISO_8859_1)) + frame(new byte[0]));
    Offer.Item item = new Offer.Item(new Header(id, 6, 600_000_000_000L, 0), true, List.of());
    tell(new String(PeerJson.writeLine(new Offer(List.of(item))), ISO_8859_1));
    soon().until(() -> heard("/v1/documents").contains(id.toString()));
  }

  private static String frame(byte[] payload) {
    return new String(Frames.frame(payload, 0, payload.length), ISO_8859_1);
  }

  private String heard(String path) {
    return neighbour.requests().stream()
        .filter(request -> request.target().startsWith(path))
        .toList()
        .toString();
  }

  private int fetch(DocumentId id, String query) {
    return node.peerApi("/v1/documents/" + id + query).status();
  }

  private RawMessage tell(String lines) {
    try (RawClient client = RawClient.to(node.node().peerAddress())) {
      client.ask("POST", "/v1/messages?from=x", "Content-Length: " + lines.length());
      client.send(lines);
      return client.read();
    }
  }

  private static DocumentId idOf(String url) {
    return CacheKey.of(Url.parse(url)).id();
  }
}
