package wayside.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import wayside.core.message.NodeId;
import wayside.core.message.Upcoming;
import wayside.core.station.Fetched;
import wayside.node.ahead.SendingAhead;
import wayside.node.http.Url;
import wayside.node.recipe.Recipes;
import wayside.node.store.CacheKey;
import wayside.node.testing.Answered;
import wayside.node.testing.Barrier;
import wayside.node.testing.Bodies;
import wayside.node.testing.FileOrigin;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;
import wayside.node.uplink.Mapping;

/** What a node does when its scheme asks it to fetch an upcoming document. */
class FetchAheadTest {
  private static final String FRESH = "Cache-Control: max-age=3600";
  private static final int MB = 1 << 20;

  @RegisterExtension final LiveNodes nodes = new LiveNodes();

  private record Fetch(Runnable cancel, CompletableFuture<Fetched> end) {
    Fetched result() {
      return end.orTimeout(20, TimeUnit.SECONDS).join();
    }
  }

  private static SendingAhead hostOf(LiveNode node) {
    return node.node().parts().getBean(SendingAhead.class);
  }

  private static Fetch fetch(LiveNode node, NodeId from, String url, String... lines) {
    String locator = url + "\n" + String.join("\n", lines);
    Upcoming document = new Upcoming(CacheKey.of(Url.parse(url)).id(), locator, 0, 0);
    CompletableFuture<Fetched> end = new CompletableFuture<>();
    return new Fetch(hostOf(node).fetchAhead(document, from, end::complete), end);
  }

  @Test
  void aPlainGetStoresTheVariantThatThePlayerAsksForAndNothingElseIsFetchedOrKept() {
    RawOrigin origin =
        nodes.origin(
            (request, out) -> {
              switch (request.target()) {
                case "/missing" -> out.respond(404, "not yet", FRESH);
                case "/private" -> out.respond(200, "mine", "Cache-Control: private");
                case "/huge" -> out.sendHead("HTTP/1.1 200 OK", FRESH, "Content-Length: 99999999");
                default -> out.respond(200, "segment", FRESH, "Vary: Origin");
              }
            });
    LiveNode node = nodes.node("a");
    String url = origin.url("/1.ts");
    String[] lines = {"local", "origin http://example.org", "cookie a=b", "authorization c"};

    assertThat(fetch(node, null, url).result())
        .as("with no local rights")
        .isEqualTo(Fetched.FAILED);
    assertThat(fetch(node, null, url.replace("http", "https"), "local").result())
        .isEqualTo(Fetched.FAILED);
    assertThat(fetch(node, null, url, "local", "origin a\rCookie: b").result())
        .isEqualTo(Fetched.FAILED);
    assertThat(fetch(node, null, url, "local", "bytes 0-999999999").result())
        .isEqualTo(Fetched.FAILED);
    assertThat(origin.connectionsAccepted()).isZero();

    assertThat(fetch(node, null, url, lines).result()).isEqualTo(new Fetched(true, 7, 7));
    assertThat(fetch(node, null, url, lines).result()).isEqualTo(Fetched.ALREADY_HERE);
    assertThat(origin.requests().get(0).fields().toString())
        .doesNotContainIgnoringCase("cookie", "authorization", "range");
    assertThat(node.metric("wayside_requests_total")).isZero();
    RawMessage played = node.get(url, "Origin: http://example.org", "Range: bytes=0-");
    assertThat(played.field("Cache-Status")).contains("; hit");
    assertThat(played.body()).isEqualTo("segment");

    for (String target : List.of("/missing", "/private", "/huge")) {
      assertThat(fetch(node, null, origin.url(target), "local").result().stored()).isFalse();
    }
    assertThat(node.get(origin.url("/missing")).field("Cache-Status")).contains("fwd=uri-miss");
  }

  @Test
  @Tag("slow")
  void anEndlessBodyIsCutOff() {
    String chunk = "x".repeat(1 << 16);
    RawOrigin origin =
        nodes.origin(
            (request, out) -> {
              out.sendHead("HTTP/1.1 200 OK", FRESH, "Transfer-Encoding: chunked");
              for (int i = 0; i < 2000; i++) {
                out.sendChunk(chunk);
              }
            });

    Fetched fetched = fetch(nodes.node("a"), null, origin.url("/live"), "local").result();

    assertThat(fetched.stored()).isFalse();
    assertThat(fetched.uplinkBytes()).isBetween(4L * MB, 5L * MB);
  }

  @ParameterizedTest
  @ValueSource(strings = {"/2", "/2?visit=1"})
  @Tag("slow")
  void aCancelEndsAFetchUnlessAClientHasJoinedItUnderAnyOfItsNames(String target) {
    String body = Bodies.random(MB, 1);
    FileOrigin file = new FileOrigin().serve(body, null, FRESH);
    RawOrigin origin = nodes.origin(file);
    Recipes recipes = Recipes.parse("own.yaml", "recipe: 1\nhosts: ['*']\nignore-query: [visit]");
    LiveNode node =
        nodes.node(
            "a",
            settings -> settings.recipes(recipes.then(Recipes.publicHosts(List.of("127.0.0.1")))));

    Barrier pause = file.pauseOnceAt(1000);
    Fetch alone = fetch(node, null, origin.url("/1"), "local");
    pause.awaitArrival();
    alone.cancel().run();
    pause.open();
    assertThat(alone.result().stored()).isFalse();
    assertThat(alone.result().uplinkBytes()).isLessThan(MB / 2);

    pause = file.pauseOnceAt(1000);
    Fetch joined = fetch(node, null, origin.url(target), "local");
    pause.awaitArrival();
    try (RawClient client = node.connect()) {
      client.ask("GET", origin.url("/2"));
      RawMessage head = client.readHead();
      joined.cancel().run();
      pause.open();
      assertThat(client.readBody(head).body().equals(body)).isTrue();
    }
    assertThat(joined.result().stored()).isTrue();
    assertThat(origin.requests()).extracting(RawMessage::target).containsExactly("/1", target);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @Tag("slow")
  void aClientsTransferMakesTheUplinkAwaitedUntilItEnds(boolean limited) {
    AtomicBoolean seen = new AtomicBoolean();
    RawOrigin origin =
        nodes.origin(
            (request, out) -> {
              out.sendHead("HTTP/1.1 200 OK", "Transfer-Encoding: chunked");
              for (int i = 0; i < 1000 && !seen.get(); i++) {
                out.sendChunk("x");
                Thread.sleep(20);
              }
              out.sendChunk("");
            });
    LiveNode node = nodes.node("a", settings -> limited ? settings.uplinkRate(MB) : settings);
    assertThat(hostOf(node).isUplinkAwaited()).isFalse();

    try (RawClient client = node.connect()) {
      client.ask("GET", origin.url("/"));
      RawMessage head = client.readHead();
      LiveNode.soon().until(hostOf(node)::isUplinkAwaited);
      seen.set(true);
      assertThat(client.readBody(head).complete()).isTrue();
    }
    LiveNode.soon().until(() -> !hostOf(node).isUplinkAwaited());
  }

  @Test
  @Tag("slow")
  void piecesAndANeighboursCopiesAreHitsForTheClient() {
    String body = Bodies.random(3 * MB, 2);
    FileOrigin file = new FileOrigin().serve(body, "\"v\"", FRESH);
    RawOrigin origin = nodes.origin(file);
    LiveNode west = nodes.node("west");
    LiveNode east = nodes.node("east", west);
    String url = origin.url("/file");
    NodeId fromWest = new NodeId("west");

    String second = "bytes %d-%d".formatted(MB, 2 * MB + 15);
    assertThat(fetch(west, null, url, "local", second).result())
        .isEqualTo(new Fetched(true, MB + 16, MB + 16));
    Fetched copied = fetch(east, fromWest, url, "local", second).result();
    assertThat(copied.stored()).isTrue();
    assertThat(copied.uplinkBytes()).isLessThanOrEqualTo(1);
    assertThat(fetch(east, fromWest, url, "local", "bytes 99999-199999").result().stored())
        .isFalse();
    assertThat(
            fetch(east, null, url, "local", "bytes %d-%d".formatted(2 * MB, 3 * MB - 1))
                .result()
                .stored())
        .isTrue();
    RawMessage resumed = east.get(url, "Range: bytes=%d-".formatted(MB + 5));
    assertThat(resumed.field("Cache-Status")).contains("; hit");
    assertThat(resumed.body().equals(body.substring(MB + 5))).isTrue();
    assertThat(origin.requests()).hasSize(3);

    file.serve("segment", null, FRESH);
    assertThat(fetch(east, fromWest, origin.url("/1"), "local").result()).isEqualTo(Fetched.FAILED);
    west.get(origin.url("/1"));
    assertThat(fetch(east, fromWest, origin.url("/1")).result()).isEqualTo(Fetched.FAILED);
    assertThat(fetch(east, fromWest, origin.url("/1"), "local").result())
        .isEqualTo(new Fetched(true, 7, 0));
    Answered.locally(east.get(origin.url("/1")), "segment");
    assertThat(origin.requests()).hasSize(4);
  }

  @Test
  @Tag("slow")
  void aRecipesRedirectIsFollowedUnderTheLocatorsRights() {
    RawOrigin storage = nodes.origin((request, out) -> out.respond(200, "segment"));
    RawOrigin origin =
        nodes.origin((request, out) -> out.respond(302, "", "Location: " + storage.url("/signed")));
    Recipes recipes =
        Recipes.parse(
            "own.yaml",
            "recipe: 1\nhosts: ['*']\nrules: [{paths: '/*.ts', lifetime: immutable, follow-redirects: true}]");
    List<Mapping> named = List.of(Mapping.parse("films.example.org=" + origin.url("/")));
    LiveNode node = nodes.node("a", settings -> settings.recipes(recipes).mappings(named));

    assertThat(fetch(node, null, "http://films.example.org/1.ts").result())
        .isEqualTo(Fetched.FAILED);
    assertThat(fetch(node, null, origin.url("/no-rule"), "local").result())
        .isEqualTo(Fetched.FAILED);
    assertThat(origin.requests()).hasSize(2);
    assertThat(storage.connectionsAccepted()).isZero();

    assertThat(fetch(node, null, origin.url("/1.ts"), "local").result().stored()).isTrue();
    Answered.locally(node.get(origin.url("/1.ts")), "segment");
  }
}
