package wayside.node.relay;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import wayside.node.http.Url;
import wayside.node.metrics.Counts;
import wayside.node.store.CacheKey;
import wayside.node.testing.Answered;
import wayside.node.testing.Barrier;
import wayside.node.testing.LeakCheck;
import wayside.node.testing.Line;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;

/** Requests that stations leave to each other, or try at a station further off. */
@ExtendWith(LeakCheck.class)
class PassingTest {
  private static final String MINUTE = "Cache-Control: max-age=60";

  @RegisterExtension final LiveNodes nodes = new LiveNodes();

  private volatile String body = "one";

  @Test
  void storeOnTheWayAnswersWithItsCopysExactAge() {
    RawOrigin origin = nodes.origin((request, out) -> out.respond(200, body, MINUTE));
    Line line = Line.start(nodes, "hop-by-hop");
    String url = origin.url("/");
    line.g().get(url);
    body = "two";
    nodes.skip(Duration.ofMillis(30_500));

    RawMessage answer = line.a().get(url);

    assertThat(answer.field("Cache-Status"))
        .isEqualTo("a; fwd=uri-miss; stored; detail=peer; hops=2; holder=g");
    assertThat(Integer.parseInt(answer.field("Age"))).isGreaterThanOrEqualTo(30);
    assertThat(line.holdersOf(url)).containsExactly("a", "g");
    assertThat(line.all()).map(node -> node.counts().peerRequests()).containsExactly(1L, 0L, 0L);
    assertThat(line.g().counts().localRequests()).isZero();
    assertThat(line.total(Counts::meshMessages)).isEqualTo(4);

    RawMessage part = line.b().get(url, "Range: bytes=1-");
    assertThat(part.body()).isEqualTo("ne");
    assertThat(part.field("Cache-Status")).endsWith("detail=peer; hops=1; holder=g");
    assertThat(line.b().counts().neighbourRequests()).isEqualTo(1);

    nodes.skip(Duration.ofMillis(29_500));
    Answered.byOrigin(line.a().get(url), "two");
  }

  @Test
  void eachStationOnTheWayBackIsAskedWhetherItKeeps() {
    RawOrigin origin = nodes.origin((request, out) -> out.respond(200, body, MINUTE));
    Line line = Line.start(nodes, "lcd");
    String url = origin.url("/");

    for (int round = 0; round < 2; round++) { // The second begins with stale copies.
      Answered.byOrigin(line.a().get(url), body);
      assertThat(line.holdersOf(url)).containsExactly("g");
      Answered.byPeer(line.a().get(url), body);
      assertThat(line.holdersOf(url)).containsExactly("b", "g");
      Answered.byPeer(line.a().get(url), body);
      assertThat(line.holdersOf(url)).containsExactly("a", "b", "g");
      nodes.skip(Duration.ofSeconds(61));
    }
  }

  @Test
  void whatIsForOneClientStaysAtNoStation() {
    RawOrigin origin =
        nodes.origin(
            (request, out) -> {
              String user = request.field("Authorization");
              String directives = request.target().substring(1);
              out.respond(
                  200, "for " + user, "Cache-Control: " + directives, "Set-Cookie: " + user);
            });
    Line line = Line.start(nodes, "lcd");

    for (String path :
        List.of("/public,private,max-age=60", "/public,no-store,max-age=60", "/max-age=60")) {
      for (LiveNode node : List.of(line.a(), line.b(), line.g(), line.a())) {
        String user = "user" + origin.requests().size();
        RawMessage answer = node.get(origin.url(path), "Authorization: " + user);
        Answered.byOrigin(answer, "for " + user);
        assertThat(answer.field("Set-Cookie")).isEqualTo(user);
      }
      assertThat(line.holdersOf(origin.url(path))).isEmpty();
    }
  }

  @Test
  void cookieOnASharedResponseReachesOnlyTheClientThatCausedIt() {
    RawOrigin origin =
        nodes.origin((request, out) -> out.respond(200, body, MINUTE, "Set-Cookie: first"));
    Line line = Line.start(nodes, "lcd");

    assertThat(line.a().get(origin.url("/")).field("Set-Cookie")).isEqualTo("first");
    for (LiveNode node : List.of(line.a(), line.a(), line.a(), line.b(), line.g())) {
      assertThat(node.get(origin.url("/")).field("Set-Cookie")).isNull();
    }
  }

  @Test
  void noStationBringsBackWhatAReloadReplaced() {
    RawOrigin origin = nodes.origin((request, out) -> out.respond(200, body, MINUTE));
    Line line = Line.start(nodes, "lcd");
    line.g().get(origin.url("/"));
    body = "two";

    Answered.byOrigin(line.a().get(origin.url("/"), "Cache-Control: no-cache"), "two");

    assertThat(line.a().get(origin.url("/")).body()).isEqualTo("two");
  }

  @Test
  void staleCopyThatStandsInFurtherOnIsMarkedAndIsNoStepBack() {
    AtomicInteger status = new AtomicInteger(200);
    RawOrigin origin =
        nodes.origin(
            (request, out) -> {
              if (status.get() == 200) {
                out.respond(200, body, MINUTE + ", stale-if-error=600");
              } else {
                out.respond(status.get(), "busy");
              }
            });
    Line line = Line.start(nodes, "hop-by-hop");
    line.g().get(origin.url("/reloaded"));
    line.g().get(origin.url("/other"));
    body = "two";
    Answered.byOrigin(line.a().get(origin.url("/reloaded"), "Cache-Control: no-cache"), "two");
    nodes.skip(Duration.ofSeconds(90));
    status.set(503);

    assertThat(line.a().get(origin.url("/reloaded")).body()).isEqualTo("two");
    RawMessage stale = line.a().get(origin.url("/other"));
    Answered.byPeer(stale, "one");
    assertThat(stale.field("Cache-Status")).contains("ttl=-", "hops=2; holder=g");
  }

  @Test
  void requestsFromAllOverTheMeshShareOneFetch() {
    Barrier barrier = new Barrier();
    RawOrigin origin =
        nodes.origin(
            (request, out) -> {
              barrier.pass();
              out.respond(200, body, MINUTE);
            });
    Line line = Line.start(nodes, "lcd");

    try (RawClient first = line.g().connect();
        RawClient second = line.a().connect()) {
      first.ask("GET", origin.url("/"));
      barrier.awaitArrival();
      second.ask("GET", origin.url("/"));
      LiveNode.soon().until(() -> line.b().counts().meshMessages() == 1);
      barrier.open();

      Answered.byOrigin(first.read(), body);
      Answered.byPeer(second.read(), body);
    }
    assertThat(origin.requests()).hasSize(1);
  }

  @Test
  void requestMayGoAwayFromTheGatewayAndCrossItsOwnStationOnTheWayOut() {
    RawOrigin origin = nodes.origin((request, out) -> out.respond(200, body, MINUTE));
    Line line = Line.start(nodes, "hash");

    // Gateway g learns of a a moment after a learns of g, and a owns about a third of the keys.
    AtomicInteger key = new AtomicInteger();
    LiveNode.soon()
        .until(
            () -> {
              String url = origin.url("/" + key.incrementAndGet());
              Answered.byOrigin(line.g().get(url), body);
              return line.a().holds(url);
            });

    RawMessage answer = line.g().get(origin.url("/" + key.get()));
    assertThat(answer.field("Cache-Status")).endsWith("detail=peer; hops=2; holder=a");
  }

  @Test
  void ownerStoresADocumentThatTurnsOutToVary() {
    RawOrigin origin =
        nodes.origin((request, out) -> out.respond(200, "text", MINUTE, "Vary: Accept-Encoding"));
    LiveNode owner = nodes.node("owner", settings -> settings.scheme("hash"));

    Answered.byOrigin(owner.get(origin.url("/")), "text");
    Answered.locally(owner.get(origin.url("/")), "text");
  }

  @Test
  void fetchByIdFollowsTheRouteAndNeverAsksTheOrigin() {
    RawOrigin origin = nodes.origin((request, out) -> out.respond(200, body, MINUTE));
    Line line = Line.start(nodes, "simple");
    line.g().get(origin.url("/"));
    String fetch = "/v1/documents/" + CacheKey.of(Url.parse(origin.url("/"))).id() + "?trail=";

    assertThat(line.a().peerApi(fetch + "x&to=b").status()).isEqualTo(404);
    assertThat(line.a().peerApi(fetch + "b,a,x&to=g").body()).isEqualTo(body);
    assertThat(line.a().peerApi(fetch + "x,".repeat(63) + "x&to=g").status()).isEqualTo(404);
    assertThat(origin.requests()).hasSize(1);
    assertThat(line.total(Counts::meshMessages)).isEqualTo(3 + 5 + 1);

    String label =
        line.a().peerApi(fetch + "x&to=g", "Accept: application/vnd.wayside.document").body();
    assertThat(label).contains("\"hops\":2,\"source\":{\"holder\":\"g\"");
  }
}
