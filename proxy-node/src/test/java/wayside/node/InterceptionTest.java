package wayside.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static wayside.node.testing.HttpsSite.authority;
import static wayside.node.testing.LiveNode.soon;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.Certificate;
import java.time.Duration;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import wayside.node.testing.Answered;
import wayside.node.testing.Bodies;
import wayside.node.testing.Http2Client;
import wayside.node.testing.HttpsSite;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;
import wayside.node.testing.RawSocket;
import wayside.node.testing.SelfSigned;
import wayside.node.testing.TestCa;

/** One node that has the site's certificate authority for localhost. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class InterceptionTest {
  private static final String BODY = Bodies.random(200_000, 1);

  private final LiveNodes nodes = new LiveNodes();
  private Path folder;
  private HttpsSite site;
  private RawOrigin origin;
  private RawOrigin plain;
  private RawOrigin leaving;
  private LiveNode node;
  private SSLContext trustingOrigins;

  @BeforeAll
  void start(@TempDir Path temporary) throws Exception {
    folder = temporary;
    site = HttpsSite.in(folder);
    origin = nodes.closedAfterwards(site.origin(InterceptionTest::answer));
    plain = nodes.origin(InterceptionTest::answer);
    leaving = nodes.origin(InterceptionTest::answer);
    node = nodes.node("a", settings -> site.serving(settings, origin, plain, leaving));
    trustingOrigins = new TestCa(site.ca().sitePem(), site.originsPem()).clientContext();
  }

  @AfterAll
  void stop() {
    nodes.afterEach(null);
  }

  @Test
  void cachesForBothVersionsOfHttpAndHidesAlternatives() {
    RawMessage first = site.get(node, origin, "/both");
    Answered.byOrigin(first, BODY);
    assertThat(first.field("Alt-Svc")).isNull();

    try (Http2Client client = http2()) {
      Http2Client.Stream second = client.get("/both");

      assertThat(second.body.toString()).isEqualTo(BODY);
      assertThat(second.field("cache-status")).startsWith("a; hit");
      assertThat(second.field("alt-svc")).isNull();
    }
  }

  @Test
  void passesOnUploadsAndWebSockets() {
    try (RawClient client = site.connect(node, origin);
        Http2Client other = http2()) {
      client.ask("POST", "/echo", host(), "Content-Length: " + BODY.length());
      client.send(BODY);
      assertThat(client.read().body()).isEqualTo(BODY);

      int stream = other.ask("POST", "/echo", false);
      other.upload(stream, BODY, true);
      assertThat(other.awaitEnd(stream).body.toString()).isEqualTo(BODY);

      RawMessage upgrade = client.get("/ws", host(), "Connection: Upgrade", "Upgrade: websocket");
      assertThat(upgrade.status()).isEqualTo(101);
      client.send("ping");
      assertThat(client.readBytes(5)).isEqualTo("ping!");
    }
  }

  @Test
  void takesRequestsOnlyForTheServerThatWasConnectedTo() {
    try (RawClient client = site.connect(node, origin);
        Http2Client other = http2()) {
      List<RawMessage> misdirected =
          List.of(
              client.get("/astray", "Host: other.localhost:" + origin.port()),
              client.get("/astray", "Host: " + authority(plain)),
              client.get("http://" + authority(origin) + "/astray"),
              client.get("https://" + authority(plain) + "/astray", host()));
      assertThat(misdirected).extracting(RawMessage::status).containsOnly(421);
      assertThat(client.get(HttpsSite.url(origin, "/absolute")).status()).isEqualTo(200);
      client.ask("CONNECT", authority(origin));
      assertThat(client.read().status()).isEqualTo(403);

      for (List<String> to :
          List.of(List.of("http", authority(origin)), List.of("https", authority(plain)))) {
        List<String> head =
            List.of(
                ":method",
                "GET",
                ":scheme",
                to.get(0),
                ":authority",
                to.get(1),
                ":path",
                "/astray");
        assertThat(other.awaitEnd(other.open(head, true)).status()).isEqualTo(421);
      }
      int inner = other.open(List.of(":method", "CONNECT", ":authority", authority(origin)), false);
      assertThat(other.awaitEnd(inner).status()).isEqualTo(403);
    }
    assertThat(origin.requests()).extracting(RawMessage::target).doesNotContain("/astray");
  }

  @Test
  void knowsTheClientByTheNameOnItsConnect() {
    try (RawClient client = site.connect(node, origin, "Wayside-Client: tablet-7")) {
      client.get("/named", host());
    }

    soon().until(() -> node.admin("/v1/clients").body().contains("tablet-7"));
    assertThat(origin.requests()).noneMatch(request -> request.fields().has("Wayside-Client"));
  }

  @Test
  void leavesOtherHostsPortsAndProtocolsAlone() {
    assertThat(certificateShown(origin.authority(), "unlisted"))
        .isEqualTo(site.origins().certificate());

    try (RawClient client = node.connect()) {
      client.ask("CONNECT", "localhost:" + node.node().peerAddress().getPort());
      assertThat(client.read().status()).isEqualTo(403);
    }
    try (RawClient client = node.connect()) {
      client.send(
          RawClient.request("CONNECT", authority(plain)) + RawClient.request("GET", "/not-tls"));
      assertThat(client.readHead().status()).isEqualTo(200);
      RawMessage response = client.read();

      assertThat(response.body()).isEqualTo(BODY);
      assertThat(response.field("Via")).isNull();
    }
  }

  @Test
  void neverAnswersAnHttpsUrlWithWhatCameOverPlainHttp() {
    Answered.byOrigin(node.get("http://" + authority(leaving) + "/scheme"), BODY);
    leaving.close();

    assertThat(site.get(node, leaving, "/scheme").status()).isEqualTo(502);
  }

  @Test
  void tunnelsAClientThatSentAnAlertAndNoOther() {
    double before = node.metric("wayside_certificate_refusals_total");
    assertThatThrownBy(() -> certificateShown(authority(origin), "strict"))
        .isInstanceOf(UncheckedIOException.class);

    soon().until(() -> refusalsOf("strict").size() == 1);
    assertThat(refusalsOf("strict").get(0).get("host").asString()).isEqualTo("localhost");
    assertThat(node.metric("wayside_certificate_refusals_total")).isEqualTo(before + 1);
    assertThat(certificateShown(authority(origin), "strict"))
        .isEqualTo(site.origins().certificate());
    Answered.byOrigin(site.get(node, origin, "/neighbour-behind-the-same-address"), BODY);

    nodes.skip(Duration.ofMinutes(10));
    assertThat(refusalsOf("strict")).isEmpty();
    site.connect(node, origin, "User-Agent: strict").close();
  }

  @Test
  void tunnelsAClientThatKeepsClosingAfterTheHandshake() {
    soon()
        .until(
            () -> {
              if (!refusalsOf("pinning").isEmpty()) {
                return true;
              }
              try (Socket socket = tunnel(authority(origin), "pinning")) {
                HttpsSite.secure(socket, site.client()).close();
              } catch (UncheckedIOException tunnelledMeanwhile) {
                // The origin's own certificate is not one that this client trusts.
              }
              return false;
            });

    assertThat(certificateShown(authority(origin), "pinning"))
        .isEqualTo(site.origins().certificate());
  }

  @Tag("slow")
  @Test
  void givesAnErrorForABadCertificateAndACopyForNoContact() throws Exception {
    SelfSigned forged =
        SelfSigned.forName("dns:localhost", Files.createDirectory(folder.resolve("forged")));
    RawOrigin changing = nodes.closedAfterwards(site.origin(InterceptionTest::answer));
    LiveNode own = nodes.node("b", settings -> site.serving(settings, changing));
    site.get(own, changing, "/stale");
    nodes.skip(Duration.ofHours(2));

    changing.close();
    assertThat(site.get(own, changing, "/stale").body()).isEqualTo(BODY);

    try (RawOrigin impostor =
        RawOrigin.startAt(changing.port(), forged.sockets(), InterceptionTest::answer)) {
      RawMessage response = site.get(own, impostor, "/stale");

      assertThat(response.status()).isEqualTo(502);
      assertThat(response.field("Proxy-Status")).endsWith("tls_certificate_error");
      assertThat(impostor.requests()).isEmpty();
    }

    own.admin("PUT", "/v1/offline", "{\"mode\":\"on\"}", "Content-Type: application/json");
    assertThat(site.get(own, changing, "/stale").body()).isEqualTo(BODY);
  }

  private static void answer(RawMessage request, RawSocket out) {
    switch (request.target()) {
      case "/echo" -> out.respond(200, request.body());
      case "/ws" -> {
        out.sendHead("HTTP/1.1 101 Switching", "Connection: Upgrade", "Upgrade: websocket");
        out.send(out.readBytes(4) + "!");
      }
      default ->
          out.respond(
              200,
              BODY,
              "Cache-Control: max-age=3600, stale-if-error=86400",
              "Alt-Svc: h3=\":443\"");
    }
  }

  private String host() {
    return "Host: " + authority(origin);
  }

  private Http2Client http2() {
    Socket tls = HttpsSite.secure(tunnel(authority(origin), "browser"), site.client(), "h2");
    return new Http2Client(tls, authority(origin), 1 << 20);
  }

  private Socket tunnel(String authority, String agent) {
    return HttpsSite.tunnel(node.node().clientAddress(), authority, "User-Agent: " + agent);
  }

  /** To a client that trusts the origin alone. */
  private Certificate certificateShown(String authority, String agent) {
    try (Socket socket = tunnel(authority, agent);
        SSLSocket tls = HttpsSite.secure(socket, trustingOrigins)) {
      return tls.getSession().getPeerCertificates()[0];
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private List<JsonNode> refusalsOf(String agent) {
    return node.adminJson("/v1/status")
        .get("certificate_refusals")
        .valueStream()
        .filter(refusal -> agent.equals(refusal.get("user_agent").asString()))
        .toList();
  }
}
