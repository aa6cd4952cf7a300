package wayside.node;

import static org.assertj.core.api.Assertions.assertThat;
import static wayside.node.testing.HttpsSite.authority;
import static wayside.node.testing.LiveNode.soon;

import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import wayside.core.movement.Position;
import wayside.node.keys.MeshKey;
import wayside.node.testing.Answered;
import wayside.node.testing.Bodies;
import wayside.node.testing.FileOrigin;
import wayside.node.testing.HttpsSite;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;
import wayside.node.testing.Refused;
import wayside.node.testing.TestCa;

/** Which meshes carry https copies and requests. */
@Tag("slow")
class HttpsMeshTest {
  private static final String SMALL = "small";
  private static final String LARGE = Bodies.random(3_000_000, 1);
  private static final String HOUR = "Cache-Control: max-age=3600";

  private static HttpsSite site;
  private static MeshKey key;
  private static SSLContext trustingOrigins;

  @RegisterExtension final LiveNodes nodes = new LiveNodes();
  private final FileOrigin large = new FileOrigin().serve(LARGE, "\"1\"", HOUR);
  private final RawOrigin.Script script =
      (request, out) -> {
        if (request.target().startsWith("/large")) {
          large.answer(request, out);
        } else if (request.target().equals("/film.m3u8")) {
          Stream<String> lines =
              IntStream.range(0, 500).mapToObj(n -> "#EXTINF:0.5,\n" + segment(n));
          out.respond(200, lines.collect(Collectors.joining("\n", "#EXTM3U\n", "\n")), HOUR);
        } else if (request.target().startsWith("/segment")) {
          out.respond(200, request.target(), HOUR);
        } else {
          out.respond(200, SMALL, HOUR);
        }
      };
  private final RawOrigin origin = nodes.closedAfterwards(site.origin(script));
  private final RawOrigin plain = nodes.origin(script);

  @BeforeAll
  static void makeKeys(@TempDir Path folder) throws Exception {
    site = HttpsSite.in(folder);
    MeshKey.generate(folder.resolve("mesh.key"));
    key = MeshKey.read(folder.resolve("mesh.key"));
    trustingOrigins = new TestCa(site.ca().sitePem(), site.originsPem()).clientContext();
  }

  @Test
  void aKeyedMeshSharesRelaysAndServesOffline() throws IOException {
    LiveNode g = nodes.node("g", this::keyed);
    LiveNode a = nodes.node("a", settings -> keyed(settings).uplink(false), g);
    a.awaitGateway("g via g in 1");
    for (String target : List.of("/whole", "/large", "/stale")) {
      site.get(g, origin, target);
    }

    Answered.byPeer(site.get(a, origin, "/whole"), SMALL);
    assertThat(site.get(a, origin, "/large").body()).isEqualTo(LARGE);
    assertThat(large.sentBytes()).isEqualTo(LARGE.length());
    Answered.byOrigin(site.get(a, origin, "/relayed"), SMALL);

    String instance = a.node().parts().getBean(FirstGreetings.class).instance;
    String header = "Wayside-Relay: {\"trail\":[\"a\"],\"instance\":\"%s\",\"local\":true}";
    Refused.with(
        site.get(g, origin, "/whole", header.formatted(instance)), 403, "http_request_denied");

    origin.close();
    nodes.skip(Duration.ofHours(2));
    RawMessage stale = site.get(a, origin, "/stale");
    assertThat(stale.body()).isEqualTo(SMALL);
    assertThat(stale.field("Cache-Status")).contains("detail=offline", "holder=g");
  }

  @Test
  void aKeyedMeshPushesAheadOfAnInterceptedClient() {
    LiveNode west = nodes.node("west", s -> keyed(s).at(Position.metres(0, 0)));
    LiveNode middle = nodes.node("middle", s -> keyed(s).at(Position.metres(100, 0)), west);
    LiveNode east = nodes.node("east", s -> keyed(s).at(Position.metres(200, 0)), middle);

    for (LiveNode at : List.of(west, middle)) {
      try (RawClient alice = site.connect(at, origin, "Wayside-Client: alice")) {
        alice.get("/" + at.id(), "Host: " + authority(origin));
      }
    }

    soon().until(() -> east.counts().pushedBytes() == 2L * SMALL.length());
    Answered.locally(site.get(east, origin, "/west"), SMALL);
  }

  @Test
  void anInterceptedViewerFindsItsNextSegmentsAtTheNextNodeOfAKeyedMesh() {
    LiveNode west = nodes.node("west", s -> adaptiveAt(s, 0));
    LiveNode middle = nodes.node("middle", s -> adaptiveAt(s, 100), west);
    LiveNode east = nodes.node("east", s -> adaptiveAt(s, 200), middle);

    play(west, "/film.m3u8");
    play(west, segment(0));
    soon().until(() -> west.adminJson("/v1/clients/ann").get("upcoming_documents").asInt() > 0);
    // The viewer plays on, and moves as soon as it would miss nothing by that.
    AtomicInteger next = new AtomicInteger(1);
    soon()
        .pollInterval(Duration.ofMillis(500))
        .until(
            () -> {
              play(middle, segment(next.getAndIncrement()));
              String held = east.admin("/v1/entries").body();
              return held.contains(segment(next.get())) && held.contains(segment(next.get() + 1));
            });

    for (String target : List.of(segment(next.get()), segment(next.get() + 1))) {
      Answered.locally(play(east, target), target);
    }
  }

  @Test
  void anOpenMeshSharesThemOnlyAmongNodesThatDecryptNothing() {
    LiveNode a = nodes.node("a", this::open);
    LiveNode b = nodes.node("b", this::plainText, a);
    LiveNode c = nodes.node("c", this::plainText, b);
    site.get(a, origin, "/from-a");
    site.get(a, origin, "/large-from-a");
    a.get(plain.url("/plain"));
    b.get(url("/from-b"));
    b.get(url("/large-from-b"));

    Answered.byPeer(b.get(plain.url("/plain")), SMALL);
    Answered.byPeer(c.get(url("/from-b")), SMALL);
    Answered.byOrigin(b.get(url("/from-a")), SMALL);
    Answered.byOrigin(site.get(a, origin, "/from-b"), SMALL);
    assertThat(b.get(url("/large-from-a")).body()).isEqualTo(LARGE);
    assertThat(site.get(a, origin, "/large-from-b").body()).isEqualTo(LARGE);
    assertThat(large.sentBytes()).isEqualTo(4L * LARGE.length());
    assertThat(b.counts().falseHits()).as("a claims no such copy").isZero();

    site.get(a, origin, "/stale-at-a");
    b.get(url("/stale-at-b"));
    origin.close();
    nodes.skip(Duration.ofHours(2));
    assertThat(b.get(url("/stale-at-a")).status()).isEqualTo(502);
    assertThat(site.get(a, origin, "/stale-at-b").status()).isEqualTo(502);
    assertThat(c.get(url("/stale-at-b")).body()).isEqualTo(SMALL);
  }

  @Test
  void anOpenMeshCarriesThemOnlyInTunnels() throws IOException {
    LiveNode g = nodes.node("g", s -> open(s).scheme("hop-by-hop"));
    LiveNode a = nodes.node("a", s -> open(s).scheme("hop-by-hop").uplink(false), g);
    LiveNode b = nodes.node("b", s -> plainText(s).scheme("hop-by-hop").uplink(false), g);
    a.awaitGateway("g via g in 1");
    b.awaitGateway("g via g in 1");
    site.get(g, origin, "/held");

    Refused.with(a.get(url("/held")), 502, "destination_unavailable");
    assertThat(g.counts().relayedRequests()).isZero();
    Refused.with(b.get(url("/held")), 403, "http_request_denied");

    Socket tunnel = HttpsSite.tunnel(a.node().clientAddress(), authority(origin));
    try (RawClient client = RawClient.over(HttpsSite.secure(tunnel, trustingOrigins))) {
      RawMessage direct = client.get("/held");
      assertThat(direct.body()).isEqualTo(SMALL);
      assertThat(direct.field("Via")).isNull();
    }
  }

  @Test
  void copiesOnTheDiskDoNotCrossAChangeOfFlags(@TempDir Path data) {
    UnaryOperator<NodeSettings> disk = settings -> settings.disk(data, 64 << 20, 0);
    try (LiveNode before = nodes.node("a", s -> disk.apply(plainText(s)))) {
      before.get(url("/before"));
      awaitOnDisk(before, 1);
    }
    try (LiveNode decrypting = nodes.node("a", s -> disk.apply(open(s)))) {
      Answered.byOrigin(site.get(decrypting, origin, "/before"), SMALL);
      decrypting.get(plain.url("/plain"));
      awaitOnDisk(decrypting, 2);
      soon().until(() -> data.resolve("site-ca-used").toFile().length() > 0);
    }
    LiveNode after = nodes.node("a", s -> disk.apply(plainText(s)));
    awaitOnDisk(after, 2);
    LiveNode b = nodes.node("b", this::plainText, after);

    assertThat(after.holds(url("/before"))).isFalse();
    Answered.byPeer(b.get(plain.url("/plain")), SMALL);
    Answered.byOrigin(b.get(url("/before")), SMALL);
    assertThat(b.counts().falseHits()).isZero();
    Answered.locally(after.get(url("/before")), SMALL);
    after.close();
  }

  private static void awaitOnDisk(LiveNode node, int documents) {
    soon().until(() -> node.adminJson("/v1/status").at("/disk/documents").asInt() == documents);
  }

  private NodeSettings open(NodeSettings settings) {
    return site.serving(settings, origin);
  }

  private NodeSettings keyed(NodeSettings settings) {
    return open(settings).meshKey(key);
  }

  /** A node that has no authority, and is sent https URLs in plain text. */
  private NodeSettings plainText(NodeSettings settings) {
    return settings.trust(site.originsPem()).tunnelPorts(Set.of(origin.port()));
  }

  private String url(String target) {
    return HttpsSite.url(origin, target);
  }

  private NodeSettings adaptiveAt(NodeSettings settings, double x) {
    return keyed(settings).scheme("adaptive").at(Position.metres(x, 0));
  }

  /** Only the playlist can tell which name comes next. */
  private static String segment(int n) {
    return "/segment-%08x.ts".formatted(n * 0x9e3779b1);
  }

  private RawMessage play(LiveNode node, String target) {
    try (RawClient ann = site.connect(node, origin, "Wayside-Client: ann")) {
      return ann.get(target, "Host: " + authority(origin));
    }
  }
}
