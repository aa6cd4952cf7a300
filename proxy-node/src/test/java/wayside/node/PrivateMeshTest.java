package wayside.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static wayside.node.testing.LiveNode.soon;

import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.util.InsecureTrustManagerFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import wayside.node.http.Url;
import wayside.node.keys.MeshKey;
import wayside.node.store.CacheKey;
import wayside.node.testing.Answered;
import wayside.node.testing.Bodies;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;
import wayside.node.testing.RawSocket;
import wayside.node.testing.Refused;

/** Two nodes with one key, of which only {@code g} has an uplink, and those who lack that key. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class PrivateMeshTest {
  private static final String BODY = Bodies.random(300_000, 1);

  private final LiveNodes nodes = new LiveNodes();
  private final RawOrigin origin = nodes.origin(PrivateMeshTest::answer);
  private Path keyFile;
  private Path otherKeyFile;
  private MeshKey key;
  private LiveNode g;
  private LiveNode a;

  @BeforeAll
  void start(@TempDir Path folder) throws IOException {
    keyFile = folder.resolve("mesh.key");
    otherKeyFile = folder.resolve("other.key");
    MeshKey.generate(keyFile);
    MeshKey.generate(otherKeyFile);
    key = MeshKey.read(keyFile);
    UnaryOperator<NodeSettings> member = s -> s.meshKey(key).tunnelPorts(Set.of(origin.port()));
    g = nodes.node("g", member);
    a = nodes.node("a", s -> member.apply(s).uplink(false), g);
    a.awaitGateway("g via g in 1");
  }

  @AfterAll
  void stop() {
    nodes.afterEach(null);
  }

  @Test
  void membersShareRelayAndPurge() {
    String shared = origin.url("/shared");
    g.get(shared);

    Answered.byPeer(a.get(shared), BODY);
    Answered.byOrigin(a.get(origin.url("/relayed")), BODY);

    a.admin("DELETE", "/v1/entries?url=" + shared, "");
    soon().until(() -> g.adminJson("/v1/entries?url=" + shared).get("entries").isEmpty());
  }

  @Test
  void relayedTunnelCanBeHalfClosed() {
    try (RawClient client = tunnel()) {
      client.ask("GET", "/echo");
      client.send(BODY);
      client.halfClose();

      assertThat(client.readToEnd()).isEqualTo(BODY);
    }
  }

  @Test
  void withoutTheKeyNothingCanBeReadPushedOrPurged() throws IOException {
    String url = origin.url("/guarded");
    g.get(url);
    String read = RawClient.request("GET", "/v1/documents/" + CacheKey.of(Url.parse(url)).id());
    List<String> requests =
        List.of(
            read,
            post(
                "/v1/greetings",
                "{\"profile\":{\"id\":\"x\"},\"instance\":\"1\",\"port\":%d}"
                    .formatted(origin.port())),
            post("/v1/messages?from=a", "{\"type\":\"offer\"}\n"),
            post("/v1/purges?from=a", "[{\"id\":1,\"prefix\":\"" + url + "\"}]"));
    InetSocketAddress port = g.node().peerAddress();

    for (String request : requests) {
      RawMessage refusal = exchange(RawClient.to(port), request);
      assertThat(refusal.status()).isEqualTo(403);
      assertThat(refusal.body()).contains("--mesh-key");
      for (SslContext stranger : strangers()) {
        assertThatThrownBy(() -> exchange(connect(stranger, port), request))
            .isInstanceOf(UncheckedIOException.class);
      }
    }

    assertThat(exchange(connect(key.calling(), port), read).body()).isEqualTo(BODY);
    assertThat(g.adminJson("/v1/status").get("peers")).hasSize(1);
  }

  @Test
  void evenATrueWaybillCountsOnlyWithTheKey() throws IOException {
    String instance = a.node().parts().getBean(FirstGreetings.class).instance;
    String relayHeader = "Wayside-Relay: {\"trail\":[\"a\"],\"instance\":\"%s\",\"local\":true}";
    String request = RawClient.request("GET", origin.url("/"), relayHeader.formatted(instance));
    InetSocketAddress port = g.node().clientAddress();

    Refused.with(exchange(RawClient.to(port), request), 403, "http_request_denied");
    for (SslContext stranger : strangers()) {
      assertThatThrownBy(() -> exchange(connect(stranger, port), request))
          .isInstanceOf(UncheckedIOException.class);
    }
    assertThat(exchange(connect(key.calling(), port), request).body()).isEqualTo(BODY);
  }

  @Test
  void nodesWithNoKeyOrAnotherStayAloneAndSayWhy() {
    String url = origin.url("/private");
    g.get(url);
    LiveNode keyless = nodes.node("keyless", s -> s.peers(List.of(g.peerUrl())));
    MeshKey otherKey = MeshKey.read(otherKeyFile);
    LiveNode other =
        nodes.node(
            "other", s -> s.meshKey(otherKey).peers(List.of(g.peerUrl(), keyless.peerUrl())));

    awaitTrouble(keyless, 0, "--mesh-key");
    awaitTrouble(other, 0, "it has another mesh key");
    awaitTrouble(other, 1, "it answered in plain text");
    for (LiveNode stranger : List.of(keyless, other)) {
      Answered.byOrigin(stranger.get(url), BODY);
      stranger.admin("DELETE", "/v1/entries?all=true", "");
      assertThat(g.isNeighbourOf(stranger)).isFalse();
      stranger.close();
    }
    Answered.locally(g.get(url), BODY);
  }

  /** Callers that trust anyone, so that it is the node that must refuse. */
  private List<SslContext> strangers() throws IOException {
    Path appended = keyFile.resolveSibling("appended.pem");
    Files.writeString(appended, Files.readString(otherKeyFile) + Files.readString(keyFile));
    return List.of(
        trusting().build(),
        trusting().keyManager(otherKeyFile.toFile(), otherKeyFile.toFile()).build(),
        // The mesh's certificate is no secret: every handshake shows it.
        trusting().keyManager(keyFile.toFile(), otherKeyFile.toFile()).build(),
        trusting().keyManager(appended.toFile(), otherKeyFile.toFile()).build());
  }

  private static SslContextBuilder trusting() {
    return SslContextBuilder.forClient().trustManager(InsecureTrustManagerFactory.INSTANCE);
  }

  private RawClient tunnel() {
    RawClient client = a.connect();
    client.ask("CONNECT", origin.authority());
    assertThat(client.readHead().status()).isEqualTo(200);
    return client;
  }

  private static RawClient connect(SslContext tls, InetSocketAddress port) {
    return RawClient.to(port, ((JdkSslContext) tls).context().getSocketFactory());
  }

  private static RawMessage exchange(RawClient client, String request) {
    try (client) {
      client.send(request);
      return client.read();
    }
  }

  private static String post(String target, String body) {
    return RawClient.request("POST", target, "Content-Length: " + body.length()) + body;
  }

  private static void awaitTrouble(LiveNode node, int peer, String words) {
    soon()
        .untilAsserted(
            () -> {
              JsonNode state = node.adminJson("/v1/status").get("peers").get(peer);
              assertThat(state.path("trouble").asString("")).contains(words);
            });
  }

  private static void answer(RawMessage request, RawSocket out) {
    if (request.target().equals("/echo")) {
      out.send(out.readToEnd());
      out.close();
    } else {
      out.respond(200, BODY, "Cache-Control: max-age=600");
    }
  }
}
