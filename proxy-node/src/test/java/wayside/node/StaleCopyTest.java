package wayside.node;

import static org.assertj.core.api.Assertions.assertThat;
import static wayside.node.testing.LiveNode.soon;

import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import wayside.core.message.NodeId;
import wayside.core.miss.DocumentRequest;
import wayside.core.store.DocumentId;
import wayside.node.http.Fields;
import wayside.node.http.RequestHead;
import wayside.node.http.Url;
import wayside.node.station.CopyFinder;
import wayside.node.station.DocumentServer;
import wayside.node.station.NeighbourCopies;
import wayside.node.store.CacheKey;
import wayside.node.store.Purge;
import wayside.node.store.Tiers;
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
import wayside.node.testing.RawSocket;
import wayside.node.testing.Refused;
import wayside.node.uplink.Caller;
import wayside.node.uplink.OfflineMode;

/** What other nodes' stale copies are good for, with the origin up and with it gone. */
@ExtendWith(LeakCheck.class)
class StaleCopyTest {
  private static final String RELOAD = "Cache-Control: max-age=0";
  private static final String MINUTE = "Cache-Control: max-age=60";
  private static final Duration HOUR = Duration.ofHours(1);
  private static final String LARGE = Bodies.random(300_000, 1);

  @RegisterExtension final LiveNodes nodes = new LiveNodes();

  private final List<Integer> statuses = new CopyOnWriteArrayList<>();
  private final RawOrigin origin = nodes.origin(this::answer);
  private volatile int version = 1;

  @ParameterizedTest
  @ValueSource(strings = {"fuzzy", "adaptive", "zone", "hash"})
  void aStaleCopyCostsOneValidationAndStandsInOffline(String scheme) {
    Line line = Line.start(nodes, scheme);
    String large = origin.url("/large");
    String small = origin.url("/small");
    line.a().get(large, RELOAD);
    line.a().get(small, RELOAD);
    awaitListing(line.b(), large, "a");
    nodes.skip(HOUR);
    statuses.clear();

    assertThat(line.b().get(large).body().equals("1" + LARGE)).isTrue();
    assertThat(statuses).containsExactly(304);

    origin.close();
    soon().until(() -> finderOf(line.g()).stationsInReach().size() == 2);
    RawMessage stale = line.g().get(small);
    assertThat(stale.body()).isEqualTo("1");
    // The holder may be the owner, and what a station sends for a passed request is told as its
    // own.
    String detail = scheme.equals("hash") ? "(offline|peer)" : "offline";
    assertThat(stale.field("Cache-Status"))
        .containsPattern("ttl=-.*detail=" + detail + "; hops=2; holder=a$");
    assertThat(Long.parseLong(stale.field("Age"))).isBetween(3_600L, 3_700L);
  }

  @Test
  void theOriginDecidesWhetherANeighboursCopyIsUsed() {
    LiveNode holder = nodes.node("holder");
    LiveNode asker = nodes.node("asker", holder);
    String reloaded = origin.url("/large/reloaded");
    String varying = origin.url("/large/varying?Vary:Accept-Language");
    String changed = origin.url("/large/changed");
    holder.get(varying, "Accept-Language: de");
    holder.get(reloaded);
    holder.get(changed);
    Stream.of(varying, reloaded, changed).forEach(url -> awaitListing(asker, url, "holder"));

    RawMessage confirmed = asker.get(reloaded, RELOAD);
    Answered.afterValidation(confirmed, "1" + LARGE);
    assertThat(confirmed.field("Cache-Status"))
        .endsWith("stored; detail=peer; hops=1; holder=holder");
    nodes.skip(HOUR);
    Answered.afterValidation(asker.get(varying, "Accept-Language: de"), "1" + LARGE);
    Answered.locally(asker.get(varying, "Accept-Language: de"), "1" + LARGE);
    assertThat(asker.counts().uplinkBytes()).isZero();
    Answered.byOrigin(asker.get(varying, "Accept-Language: fr"), "1" + LARGE);

    version = 2;
    statuses.clear();
    Answered.byOrigin(asker.get(changed), "2" + LARGE);
    assertThat(statuses).containsExactly(200);

    holder.admin("DELETE", "/v1/entries?all=true", "");
    awaitListing(asker, changed);
  }

  @Test
  void aRestartedNodeListsItsDiskToANewNeighbour(@TempDir Path data) {
    UnaryOperator<NodeSettings> onDisk = s -> s.disk(data, 16 << 20, 0);
    String url = origin.url("/large");
    LiveNode before = nodes.node("holder", onDisk);
    String pieced = origin.url("/pieced?Cache-Control:no-cache");
    before.get(url);
    before.get(pieced);
    soon().until(() -> before.adminJson("/v1/status").at("/disk/documents").asInt() == 2);
    before.close();
    nodes.skip(HOUR);

    LiveNode asker = nodes.node("asker", nodes.node("holder", onDisk));
    awaitListing(asker, url, "holder");
    awaitListing(asker, pieced, "holder");

    Answered.afterValidation(asker.get(url, RELOAD), "1" + LARGE);
    Answered.afterValidation(asker.get(pieced), "1" + LARGE.repeat(10));
    assertThat(asker.counts().uplinkBytes()).isZero();
  }

  @Test
  void aMissThatNobodyHasListedSendsNothing() {
    LiveNode holder = nodes.node("holder");
    LiveNode asker = nodes.node("asker", s -> s.scheme("zone"), holder);
    holder.get(origin.url("/small"), RELOAD);
    holder.get(origin.url("/large"), RELOAD);
    awaitListing(asker, origin.url("/large"), "holder");

    // A reload, so that the scheme sends nothing either.
    Answered.byOrigin(asker.get(origin.url("/small"), RELOAD), "1");

    assertThat(asker.counts().meshMessages()).isZero();
  }

  @Test
  void offlineTheYoungestCopyStandsInUnderTheAskersRules() {
    LiveNode old = nodes.node("old");
    LiveNode young = nodes.node("young", old);
    LiveNode asker = nodes.node("asker", old);
    LiveNode bold = nodes.node("bold", s -> s.offline(OfflineMode.ON, true), young);
    String index = origin.url("/index");
    String strict = origin.url("/strict?Cache-Control:must-revalidate");
    String varying = origin.url("/varying?Vary:Accept-Language");
    String purged = origin.url("/purged");
    String personal = origin.url("/personal");
    old.get(index);
    nodes.skip(HOUR);
    version = 2;
    Stream.of(index, strict, purged).forEach(young::get);
    young.get(varying, "Accept-Language: de");
    young.get(personal, "Api-Key: ann");
    nodes.skip(HOUR);
    origin.close();
    asker.node().parts().getBean(Tiers.class).notePurge(Purge.of(Url.parse(purged)), 0);
    soon()
        .until(
            () ->
                finderOf(asker).stationsInReach().size() == 3
                    && finderOf(old).stationsInReach().size() == 3);

    Refused.with(asker.get(index, "Cache-Control: no-cache"), 502, "connection_refused");
    assertStandsIn(asker.get(index, RELOAD), "2");
    assertStandsIn(old.get(index), "2");
    long messages = old.counts().meshMessages();
    Answered.locally(old.get(index, RELOAD), "2");
    assertThat(old.counts().meshMessages()).as("it has just searched").isEqualTo(messages);

    Refused.with(asker.get(strict), 502, "connection_refused");
    assertStandsIn(bold.get(strict), "2");
    Refused.with(asker.get(varying, "Accept-Language: fr"), 502, "connection_refused");
    assertStandsIn(asker.get(varying, "Accept-Language: de"), "2");
    Refused.with(asker.get(purged), 502, "connection_refused");
    Refused.with(bold.get(personal), 504, "destination_unavailable");

    String documents = "/v1/documents/";
    String anyAge = "?max_age_nanos=" + CopyFinder.ANY_AGE;
    assertThat(young.peerApi(documents + idOf(index)).status()).as("unasked").isEqualTo(404);
    assertThat(young.peerApi(documents + idOf(index) + anyAge).body()).isEqualTo("2");
    assertThat(young.peerApi(documents + idOf(index) + "?max_age_nanos=1").status()).isEqualTo(404);
    assertThat(young.peerApi(documents + idOf(index) + "?max_age_nanos=-1").status())
        .isEqualTo(400);
    assertThat(young.peerApi(documents + idOf(personal) + anyAge).status()).isEqualTo(404);
  }

  @Test
  void aCrowdThatHasLostItsGatewaySharesOneTransfer() {
    Line line = Line.start(nodes, "zone");
    // Were it large enough to be listed, each reload would first open b's copy to have it
    // confirmed.
    String body = LARGE.substring(0, 200_000);
    String url = nodes.origin((request, out) -> out.respond(200, body, MINUTE)).url("/");
    line.b().get(url);
    nodes.skip(HOUR);
    line.g().close();
    long sentBefore = line.b().counts().meshBytes();

    List<RawClient> crowd =
        Stream.generate(() -> nodes.closedAfterwards(line.a().connect())).limit(8).toList();
    crowd.forEach(client -> client.ask("GET", url, RELOAD));

    crowd.forEach(client -> assertStandsIn(client.read(), body));
    assertThat(line.b().counts().meshBytes() - sentBefore).isLessThan(2L * body.length());
  }

  @Test
  @Tag("slow")
  void anOriginThatIsSilentIsWaitedForOnce() {
    Barrier silence = new Barrier();
    RawOrigin stalling =
        nodes.origin(
            (request, out) -> {
              if (version == 2) {
                silence.pass();
              }
              answer(request, out);
            });
    LiveNode holder = nodes.node("holder");
    LiveNode asker = nodes.node("asker", holder);
    holder.get(stalling.url("/first"));
    holder.get(stalling.url("/second"));
    nodes.skip(HOUR);
    version = 2;

    assertStandsIn(asker.get(stalling.url("/first")), "1");
    assertStandsIn(asker.get(stalling.url("/second")), "1");

    assertThat(stalling.requests()).filteredOn(it -> it.target().equals("/second")).hasSize(1);
    silence.open();
    soon().until(() -> asker.get(stalling.url("/first")).body(), "2"::equals);
  }

  @Test
  void aCopyFromThisMachinesOwnServerReachesNoOtherMachine() {
    LiveNode holder = nodes.node("holder");
    LiveNode asker = nodes.node("asker", holder);
    String url = origin.url("/small");
    holder.get(url);
    nodes.skip(HOUR);
    DocumentServer server = holder.node().parts().getBean(MeshService.class).documents();
    DocumentRequest request = new DocumentRequest(idOf(url), List.of(), null, false, false);
    RequestHead get = new RequestHead("GET", Url.parse(url), Fields.NONE);
    List<NodeId> stations = List.of(new NodeId("holder"));

    for (InetAddress reader : List.of(InetAddress.getLoopbackAddress(), Caller.ELSEWHERE)) {
      boolean local = reader.isLoopbackAddress();
      assertThat(server.deliverHeld(request, CopyFinder.ANY_AGE, reader).hasElement().block())
          .isEqualTo(local);
      assertThat(finderOf(asker).ask(stations, get, reader, CopyFinder.ANY_AGE).block())
          .hasSize(local ? 1 : 0);
    }
  }

  @Test
  void aNodeThatDoesNotCooperateNeitherGivesNorTakes() {
    LiveNode sharing = nodes.node("sharing");
    LiveNode simple = nodes.node("simple", s -> s.scheme("simple"), sharing);
    String theirs = origin.url("/large/theirs");
    String own = origin.url("/large/own");
    simple.get(own);
    sharing.get(theirs);
    awaitListing(simple, theirs, "sharing");
    nodes.skip(HOUR);
    origin.close();

    Refused.with(simple.get(theirs), 502, "connection_refused");
    Refused.with(sharing.get(own), 502, "connection_refused");
    assertThat(finderOf(simple).listedHolders(CacheKey.of(Url.parse(theirs)))).isEmpty();
    awaitListing(sharing, own);
  }

  /** The query is one more field of the response. A personal page has no lifetime. */
  private void answer(RawMessage request, RawSocket out) {
    String target = request.target();
    String etag = "ETag: \"" + version + "\"";
    String lifetime = target.equals("/personal") ? "Owner: ann" : MINUTE;
    String extra = target.contains("?") ? target.replaceFirst(".*\\?", "") : "Extra: none";
    boolean unchanged = etag.equals("ETag: " + request.fields().first("If-None-Match"));
    statuses.add(unchanged ? 304 : 200);
    if (unchanged) {
      out.sendHead("HTTP/1.1 304 Not Modified", etag, lifetime);
    } else {
      int repeats = target.startsWith("/large") ? 1 : target.startsWith("/pieced") ? 10 : 0;
      out.respond(200, version + LARGE.repeat(repeats), etag, lifetime, extra);
    }
  }

  private static void assertStandsIn(RawMessage response, String body) {
    assertThat(response.status()).as(response.body()).isEqualTo(200);
    assertThat(response.body()).isEqualTo(body);
    assertThat(response.field("Cache-Status")).contains("ttl=-", "detail=offline");
  }

  private static void awaitListing(LiveNode node, String url, String... holders) {
    NeighbourCopies copies = node.node().parts().getBean(MeshService.class).copies();
    List<NodeId> expected = Stream.of(holders).map(NodeId::new).toList();
    soon().until(() -> copies.holdersOf(idOf(url)), expected::equals);
  }

  private static CopyFinder finderOf(LiveNode node) {
    return node.node().parts().getBean(MeshService.class).station().finder();
  }

  private static DocumentId idOf(String url) {
    return CacheKey.of(Url.parse(url)).id();
  }
}
