package wayside.node.relay;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import wayside.node.http.Url;
import wayside.node.metrics.Counts;
import wayside.node.recipe.Recipes;
import wayside.node.testing.Answered;
import wayside.node.testing.Barrier;
import wayside.node.testing.Bodies;
import wayside.node.testing.LeakCheck;
import wayside.node.testing.Line;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;
import wayside.node.testing.Refused;
import wayside.node.uplink.Mapping;

/** Nodes without an uplink, whose scheme asks no other station. */
@ExtendWith(LeakCheck.class)
@Tag("slow")
class GatewayTest {
  private static final String MINUTE = "Cache-Control: max-age=60";

  @RegisterExtension final LiveNodes nodes = new LiveNodes();

  @Test
  void missesAndRevalidationsReachTheOriginUnseenByTheStationsOnTheWay() {
    RawOrigin origin =
        nodes.origin(
            (request, out) -> {
              if (request.field("If-None-Match") == null) {
                out.respond(200, "body", MINUTE, "ETag: \"1\"", "Wayside-Receipt: {\"hops\":9}");
              } else {
                out.sendHead("HTTP/1.1 304 Not Modified", MINUTE, "ETag: \"1\"");
              }
            });
    Line line = Line.start(nodes, "simple");
    String url = origin.url("/");

    RawMessage first = line.a().get(url);
    assertThat(first.field("Cache-Status"))
        .isEqualTo("a; fwd=uri-miss; fwd-status=200; stored; hops=2");
    assertThat(first.fields().toString()).doesNotContain("Wayside-");
    assertThat(origin.requests().get(0).fields().toString()).doesNotContain("Wayside-");

    assertThat(line.total(Counts::meshMessages)).isEqualTo(4);
    assertThat(line.total(Counts::meshBytes)).isEqualTo(2L * "body".length());
    assertThat(line.all()).map(node -> node.counts().originRequests()).containsExactly(1L, 0L, 0L);
    assertThat(line.all()).map(node -> node.counts().uplinkBytes()).containsExactly(0L, 0L, 4L);
    assertThat(line.holdersOf(url)).containsExactly("a");

    nodes.skip(Duration.ofSeconds(61));
    line.g().get(url);
    RawMessage again = line.a().get(url);
    Answered.afterValidation(again, "body");
    assertThat(again.field("Cache-Status")).endsWith("hops=2");
    assertThat(line.a().counts().hops()).isEqualTo(4);
  }

  @Test
  void uploadArrivesOnceAndOutdatesTheCopiesOnItsWay() {
    String upload = Bodies.random(300_000, 1);
    RawOrigin origin =
        nodes.origin((request, out) -> out.respond(200, "got " + request.body(), MINUTE));
    Line line = Line.start(nodes, "simple");
    String url = origin.url("/");
    line.b().get(url);

    try (RawClient client = line.a().connect()) {
      client.ask("POST", url, "Transfer-Encoding: chunked");
      client.sendChunk(upload);
      client.sendChunk("");
      Answered.byOrigin(client.read(), "got " + upload);
    }

    assertThat(origin.requests()).map(RawMessage::method).containsExactly("GET", "POST");
    assertThat(line.holdersOf(url)).isEmpty();
    assertThat(line.a().counts().meshBytes()).isBetween(300_000L, 301_000L);
  }

  @Test
  void tunnelsAndWebSocketsCarryBytesBothWays() {
    RawOrigin origin =
        nodes.origin(
            (request, out) -> {
              if (request.field("Upgrade") == null) {
                out.respond(200, "plain", MINUTE);
                return;
              }
              out.sendHead(
                  "HTTP/1.1 101 Switching Protocols", "Connection: Upgrade", "Upgrade: websocket");
              out.send("hello " + out.readBytes(4));
              out.close();
            });
    Line line = Line.start(nodes, s -> s.scheme("simple").tunnelPorts(Set.of(origin.port())));

    try (RawClient client = line.a().connect()) {
      client.ask("CONNECT", origin.authority());
      RawMessage opened = client.readHead();
      assertThat(opened.field("Cache-Status")).isEqualTo("a; fwd=method; hops=2");
      assertThat(opened.fields().toString()).doesNotContain("Wayside-");
      assertThat(client.get("/").body()).isEqualTo("plain");
    }
    assertThat(line.a().counts().meshBytes()).isPositive();

    try (RawClient client = line.a().connect()) {
      client.ask("GET", origin.url("/"), "Connection: Upgrade", "Upgrade: websocket");
      assertThat(client.readHead().field("Upgrade")).isEqualTo("websocket");
      client.send("mesh");
      assertThat(client.readToEnd()).isEqualTo("hello mesh");
    }
  }

  @Test
  void originsFailureIsToldAsTheGatewayMetItAndItsOwnErrorsPassUnchanged() {
    RawOrigin origin = nodes.origin((request, out) -> out.respond(503, "busy"));
    Line line = Line.start(nodes, s -> s.scheme("hop-by-hop").tunnelPorts(Set.of(origin.port())));

    assertThat(line.a().get(origin.url("/")).body()).isEqualTo("busy");
    origin.close();

    Refused.with(line.a().get(origin.url("/other")), 502, "connection_refused");
    assertThat(line.g().counts().relayedRequests()).isEqualTo(2);
    try (RawClient client = line.a().connect()) {
      client.ask("CONNECT", origin.authority());
      Refused.with(client.read(), 502, "connection_refused");
    }
    assertThat(line.total(Counts::peerFailures)).isZero();
  }

  @Test
  void withNoGatewayInReachStaleCopiesStandInUntilOneComes() {
    RawOrigin origin = nodes.origin((request, out) -> out.respond(200, "body", MINUTE));
    Line line = Line.start(nodes, "simple");
    line.a().get(origin.url("/old"));
    nodes.skip(Duration.ofSeconds(61));

    line.g().close();

    assertThat(line.a().get(origin.url("/new")).status()).isIn(502, 503);
    line.a().awaitGateway("none");
    Refused.with(line.a().get(origin.url("/new")), 503, "destination_unavailable");
    assertThat(line.a().get(origin.url("/old")).field("Cache-Status")).contains("detail=offline");
    assertThat(line.a().adminJson("/v1/status").get("offline").asBoolean()).isTrue();

    nodes.node("h", line.b());
    line.a().awaitGateway("h via b in 2");
    Answered.byOrigin(line.a().get(origin.url("/new")), "body");
  }

  @Test
  void requestTakesAnotherWayWhenItsNextHopHasStopped() {
    RawOrigin origin = nodes.origin((request, out) -> out.respond(200, "body", MINUTE));
    Line line = Line.start(nodes, "simple");
    nodes.node("h", line.b());

    line.g().close();

    Answered.byOrigin(line.a().get(origin.url("/")), "body");
    line.a().awaitGateway("h via b in 2");
  }

  @Test
  void oneGreetingThatGoesUnansweredCostsNoRoute() {
    String form = "{\"profile\":{\"id\":\"g\",\"gateway\":true},\"instance\":\"1\",\"port\":1}";
    AtomicInteger greetings = new AtomicInteger();
    Barrier third = new Barrier();
    RawOrigin api =
        nodes.origin(
            (request, out) -> {
              int number = greetings.incrementAndGet();
              if (number == 3) {
                third.pass();
              }
              if (number != 2) {
                out.respond(200, form);
              }
            });
    LiveNode a = nodes.node("a", s -> s.uplink(false).peers(List.of(Url.parse(api.url("/")))));

    third.awaitArrival();

    assertThat(a.adminJson("/v1/status").at("/gateway/id").asString()).isEqualTo("g");
    third.open();
  }

  @Test
  void onlyANeighbourIsBelievedAndItsRemoteClientsStayRemote() {
    RawOrigin origin = nodes.origin((request, out) -> out.respond(200, "body", MINUTE));
    Line line = Line.start(nodes, "hop-by-hop");
    String url = origin.url("/");
    String admin = "http://127.0.0.1:" + line.g().node().adminAddress().getPort() + "/v1/status";
    String relayHeader = "Wayside-Relay: {\"trail\":[\"%s\"],\"instance\":\"1\",%s}";

    Refused.with(line.b().get(url, "Wayside-Relay: {"), 400, "http_request_error");
    Refused.with(
        line.b().get(url, relayHeader.formatted("a", "\"local\":true")),
        403,
        "http_request_denied");
    assertThat(origin.requests()).isEmpty();

    line.b().get(url);
    greetAsNeighbour(line.b(), "x");
    assertThat(line.b().get(url, relayHeader.formatted("x", "\"local\":true")).status())
        .isEqualTo(200);
    for (String way : List.of("\"local\":false", "\"to\":\"g\"")) {
      for (String target : List.of(url, admin)) {
        RawMessage refusal = line.b().get(target, relayHeader.formatted("x", way));
        assertThat(refusal.field("Proxy-Status")).endsWith("error=destination_ip_prohibited");
      }
    }
  }

  @Test
  @EnabledOnOs(value = OS.LINUX, disabledReason = "it takes a second loopback address")
  void neighboursRelayToThePeerAddressWhenClientsHaveAnother() {
    RawOrigin origin = nodes.origin((request, out) -> out.respond(200, "body", MINUTE));
    InetSocketAddress own = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    InetSocketAddress shared = new InetSocketAddress("127.0.0.2", 0);
    LiveNode g = nodes.node("g", s -> s.listen(shared, own, own));
    LiveNode a = nodes.node("a", s -> s.uplink(false), g);

    Answered.byOrigin(a.get(origin.url("/")), "body");

    int port = g.node().clientAddress().getPort();
    try (RawClient client = RawClient.to(new InetSocketAddress(own.getAddress(), port))) {
      assertThat(client.get(origin.url("/")).body()).contains("for neighbours only");
    }
  }

  /** The peer API of this neighbour is a script that greets back. */
  @Test
  void aFollowedRedirectReachesOnlyWhatItsClientCould() {
    RawOrigin inner = nodes.origin((request, out) -> out.respond(200, "for this machine", MINUTE));
    RawOrigin open =
        nodes.origin((request, out) -> out.respond(302, "", "Location: " + inner.url("/")));
    LiveNode node =
        nodes.node(
            "a",
            s ->
                s.recipes(Recipes.builtIn("apt", List.of("*")))
                    .mappings(List.of(Mapping.parse("mirror.example.org=" + open.url("/")))));
    greetAsNeighbour(node, "x");
    String url = "http://mirror.example.org/pool/main/a_1_all.deb";
    String remote = "Wayside-Relay: {\"trail\":[\"x\"],\"instance\":\"1\",\"to\":\"a\"}";

    assertThat(node.get(url, remote).status()).isEqualTo(403);
    assertThat(open.requests()).hasSize(1);
    assertThat(inner.requests()).isEmpty();

    assertThat(node.get(url).body()).isEqualTo("for this machine");
    assertThat(node.get(url, remote).status()).as("nor by the copy").isEqualTo(403);
  }

  private void greetAsNeighbour(LiveNode node, String id) {
    String form = "{\"profile\":{\"id\":\"" + id + "\"},\"instance\":\"1\",\"port\":%d}";
    RawOrigin api = nodes.origin((request, out) -> out.respond(200, form.formatted(1)));
    String greeting = form.formatted(api.port());
    try (RawClient client = RawClient.to(node.node().peerAddress())) {
      client.ask("POST", "/v1/greetings", "Content-Length: " + greeting.length());
      client.send(greeting);
      assertThat(client.read().status()).isEqualTo(200);
    }
  }
}
