package wayside.node;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static wayside.node.testing.LiveNode.soon;

import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import wayside.node.http.Url;
import wayside.node.membership.LiveRoutes;
import wayside.node.membership.Membership;
import wayside.node.store.CacheKey;
import wayside.node.testing.Answered;
import wayside.node.testing.Barrier;
import wayside.node.testing.Cable;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;

class PurgeTest {
  private static final String HOUR = "Cache-Control: max-age=3600";

  @RegisterExtension final LiveNodes nodes = new LiveNodes();
  @TempDir Path folder;

  private final AtomicInteger version = new AtomicInteger(1);
  private final RawOrigin origin =
      nodes.origin(
          (request, out) -> {
            if (request.target().equals("/varies")) {
              out.respond(200, "v" + version, HOUR, "Vary: Accept-Language");
            } else {
              out.respond(200, "v" + version, HOUR);
            }
          });

  @Test
  void purgeTakesWhatItNamesFromBothTiersOfEveryNode() {
    LiveNode a = withDisk("a");
    LiveNode b = nodes.node("b", a);
    LiveNode c = withDisk("c", b);
    for (LiveNode node : new LiveNode[] {a, c}) {
      for (String target : new String[] {"/dir/1", "/dir/2", "/other", "/varies?not"}) {
        node.get(origin.url(target));
      }
      node.get(origin.url("/varies"), "Accept-Language: de");
      node.get(origin.url("/varies"), "Accept-Language: fr");
      awaitOnDisk(node, 6);
    }
    version.set(2);

    assertThat(purge(a, "url", origin.url("/varies")).toString())
        .isEqualTo(
            "{\"documents\":2,\"peers_confirmed\":1,\"peers_pending\":0,\"unconfirmed\":[]}");
    assertThat(purge(a, "prefix", origin.url("/dir/")).get("documents").asInt()).isEqualTo(2);

    awaitOnDisk(c, 2);
    soon().until(() -> entries(c) == 2);
    Answered.byOrigin(c.get(origin.url("/varies"), "Accept-Language: fr"), "v2");
    Answered.byOrigin(a.get(origin.url("/dir/1")), "v2");
    Answered.locally(c.get(origin.url("/other")), "v1");
    Answered.locally(a.get(origin.url("/varies?not")), "v1");

    purge(c, "all", "true");
    assertThat(entries(c)).isZero();
    soon().until(() -> entries(a) == 0);
  }

  @Test
  void purgeNamesEveryKnownNodeThatHasNotConfirmedIt() throws IOException {
    LiveNode e = nodes.node("e");
    LiveNode d = nodes.node("d", e);
    Cable cable = nodes.closedAfterwards(new Cable(d.node().peerAddress()));
    LiveNode c = nodes.node("c", settings -> settings.peers(List.of(cable.url())));
    LiveNode b = nodes.node("b", c);
    LiveNode a = nodes.node("a", b);
    LiveRoutes routes = a.node().parts().getBean(MeshService.class).station().topology();
    soon().until(() -> routes.all().size() == 4);
    assertThat(purge(a, "all", "true").get("unconfirmed")).isEmpty();

    cable.close(); // The routes still lead that way.
    assertThat(purge(a, "all", "true").get("unconfirmed").toString()).isEqualTo("[\"d\",\"e\"]");

    c.close();
    Membership middle = b.node().parts().getBean(MeshService.class).membership();
    List.copyOf(middle.all()).forEach(middle::doubt);
    soon().until(() -> routes.all().size() == 1);
    assertThat(purge(a, "all", "true").get("unconfirmed").toString())
        .isEqualTo("[\"c\",\"d\",\"e\"]");
  }

  @Test
  void downloadInFlightDoesNotBringItBack() {
    LiveNode node = withDisk("a");
    for (String parameter : new String[] {"url", "prefix"}) {
      for (boolean headSent : new boolean[] {false, true}) {
        Barrier barrier = new Barrier();
        AtomicInteger asked = new AtomicInteger();
        RawOrigin slow =
            nodes.origin(
                (request, out) -> {
                  if (asked.incrementAndGet() > 1) {
                    out.respond(200, "new", HOUR);
                    return;
                  }
                  String all = RawClient.head("HTTP/1.1 200 OK", HOUR, "Content-Length: 3") + "old";
                  int early = headSent ? all.length() - 1 : 0;
                  out.send(all.substring(0, early));
                  barrier.pass();
                  out.send(all.substring(early));
                });
        String url = slow.url("/file");
        try (RawClient client = node.connect()) {
          client.ask("GET", url);
          barrier.awaitArrival();
          RawMessage head = headSent ? client.readHead() : null;
          purge(node, parameter, url);
          barrier.open();
          Answered.byOrigin(headSent ? client.readBody(head) : client.read(), "old");
        }
        Answered.byOrigin(node.get(url), "new");
        Answered.locally(node.get(url), "new");
      }
    }
  }

  @Test
  void peerThatWasAwayCatchesUpEvenIfTheOrderingNodeRestarted() throws IOException {
    LiveNode a = withDisk("a");
    LiveNode b = withDisk("b", a);
    for (String target : new String[] {"/one", "/dir/1", "/other"}) {
      a.get(origin.url(target));
      Answered.byPeer(b.get(origin.url(target)), "v1");
    }
    awaitOnDisk(a, 3);
    awaitOnDisk(b, 3);
    b.close();
    version.set(2);
    assertThat(purge(a, "url", origin.url("/one")).get("peers_pending").asInt()).isOne();
    Files.writeString(folder.resolve("a/purges.jsonl"), "\n{\"notice\":{\"id\":1,\"pre", APPEND);
    purge(a, "prefix", origin.url("/dir/"));
    a.close();

    LiveNode restarted = withDisk("a");
    LiveNode returned = withDisk("b", restarted);

    Answered.byOrigin(restarted.get(origin.url("/one")), "v2");
    soon().until(() -> entries(returned) == 1);
    Answered.byOrigin(returned.get(origin.url("/dir/1")), "v2");
    Answered.byPeer(returned.get(origin.url("/one")), "v2");
    Answered.locally(returned.get(origin.url("/other")), "v1");
  }

  @Test
  void copyFromAPeerThatNeverHeardIsRefused() {
    RawOrigin lasting =
        nodes.origin(
            (request, out) -> out.respond(200, "v" + version, "Cache-Control: max-age=999999"));
    LiveNode cutOff = nodes.node("b");
    for (String target : new String[] {"/one", "/dir/1", "/other"}) {
      cutOff.get(lasting.url(target));
    }
    version.set(2);
    LiveNode a = nodes.node("a");
    purge(a, "url", lasting.url("/one"));
    purge(a, "prefix", lasting.url("/dir/"));
    nodes.skip(Duration.ofDays(2)); // Too late for the purges to be repeated.

    nodes.node("bridge", a, cutOff);

    Answered.byPeer(a.get(lasting.url("/other")), "v1");
    Answered.byOrigin(a.get(lasting.url("/one")), "v2");
    Answered.byOrigin(a.get(lasting.url("/dir/1")), "v2");
    Answered.locally(cutOff.get(lasting.url("/one")), "v1");
  }

  @Test
  void restartedNodeDoesNotCarryOutAPurgeTwice() {
    LiveNode a = nodes.node("a");
    LiveNode b = withDisk("b", a);
    purge(b, "all", "true");
    b.get(origin.url("/since"));
    b.get(origin.url("/marker"));
    awaitOnDisk(b, 2);
    b.close();

    LiveNode restarted = withDisk("b", a);

    // Purges arrive in order, so the first has been repeated by the time that this one works.
    purge(a, "prefix", origin.url("/marker"));
    soon().until(() -> !restarted.holds(origin.url("/marker")));
    Answered.locally(restarted.get(origin.url("/since")), "v1");
  }

  /** Were it news, neighbours with full tables would pass their purges round for a day. */
  @Test
  void purgeThatIsNoLongerRepeatedIsStillNoNewsWhenItComesBack() {
    LiveNode a = nodes.node("a");
    nodes.node("b", a);
    String url = origin.url("/");
    tellFromB(a, IntStream.of(0), url);
    for (int batch = 0; batch < 5; batch++) {
      tellFromB(a, IntStream.rangeClosed(batch * 1_000 + 1, batch * 1_000 + 1_000), url + "other");
    }
    a.get(url);

    tellFromB(a, IntStream.of(0), url);

    Answered.locally(a.get(url), "v1");
  }

  @Test
  void latePurgeSparesWhatWasFetchedAfterIt() {
    LiveNode a = nodes.node("a");
    LiveNode b = withDisk("b");
    b.get(origin.url("/before"));
    purge(a, "all", "true");
    nodes.skip(Duration.ofMinutes(10));
    b.get(origin.url("/after"));
    awaitOnDisk(b, 2);

    nodes.node("bridge", a, b);

    awaitOnDisk(b, 1);
    soon().until(() -> entries(b) == 1);
    Answered.locally(b.get(origin.url("/after")), "v1");
  }

  private LiveNode withDisk(String id, LiveNode... peers) {
    return nodes.node(id, settings -> settings.disk(folder.resolve(id), 16 << 20, 0), peers);
  }

  private static JsonNode purge(LiveNode node, String parameter, String value) {
    String target = "/v1/entries?" + parameter + "=" + URLEncoder.encode(value, UTF_8);
    RawMessage answer = node.admin("DELETE", target, "");
    assertThat(answer.status()).as(answer.body()).isEqualTo(200);
    return JsonMapper.shared().readTree(answer.body());
  }

  private static void tellFromB(LiveNode node, IntStream ids, String url) {
    String rest = ",\"resource\":\"" + CacheKey.of(Url.parse(url)).resource() + "\"}";
    String notices = ids.mapToObj(id -> "{\"id\":" + id + rest).collect(joining(",", "[", "]"));
    try (RawClient client = RawClient.to(node.node().peerAddress())) {
      client.ask("POST", "/v1/purges?from=b", "Content-Length: " + notices.length());
      client.send(notices);
      assertThat(client.read().status()).isEqualTo(204);
    }
    node.adminJson("/v1/status"); // It waits its turn behind the purges.
  }

  private static int entries(LiveNode node) {
    return node.adminJson("/v1/entries").get("entries").size();
  }

  private static void awaitOnDisk(LiveNode node, int documents) {
    soon().until(() -> node.adminJson("/v1/status").at("/disk/documents").asInt() == documents);
  }
}
