package wayside.node;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static wayside.node.testing.LiveNode.soon;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import wayside.core.message.NodeId;
import wayside.core.station.Tuning;
import wayside.node.http.Url;
import wayside.node.membership.Membership;
import wayside.node.testing.Answered;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;

class MembershipTest {
  @RegisterExtension final LiveNodes nodes = new LiveNodes();

  @Test
  void peerMayStartLaterAndIsTakenBackAfterARestart() {
    RawOrigin origin =
        nodes.origin((request, out) -> out.respond(200, "text", "Cache-Control: max-age=60"));
    LiveNode earlier = nodes.node("b");
    InetSocketAddress address = earlier.node().peerAddress();
    InetSocketAddress any = new InetSocketAddress(address.getAddress(), 0);
    earlier.close();
    LiveNode a = nodes.node("a", settings -> settings.peers(List.of(earlier.peerUrl())));
    assertThat(a.adminJson("/v1/status").at("/peers/0/up").asBoolean()).isFalse();

    for (String target : List.of("/first", "/second")) {
      try (LiveNode b = nodes.node("b", settings -> settings.listen(any, address, any))) {
        a.awaitNeighbour(b);
        b.get(origin.url(target));
        Answered.byPeer(a.get(origin.url(target)), "text");
      }
      soon().until(() -> !a.isNeighbourOf(earlier));
    }
  }

  @Test
  void chosenLinkLastsUntilNeitherEndWantsIt() {
    LiveNode a = nodes.node("a");
    LiveNode b = nodes.node("b");
    choose(a, b);
    a.awaitNeighbour(b);

    choose(b, a);
    choose(a);
    LiveNode c = nodes.node("c", a); // News of a route makes a greet b.
    LiveNode d = nodes.node("d", b);
    assertThat(a.isNeighbourOf(b) && b.isNeighbourOf(a)).isTrue();

    choose(b);
    nodes.node("e", a);
    soon().until(() -> !a.isNeighbourOf(b) && !b.isNeighbourOf(a));
    assertThat(a.isNeighbourOf(c) && b.isNeighbourOf(d)).as("listed peers stay").isTrue();
  }

  @Test
  void chosenPeerThatIsDownIsNamedAndForgottenWhenNoLongerChosen() {
    LiveNode a = nodes.node("a");
    LiveNode b = nodes.node("b");
    b.close();

    soon().until(() -> choose(a, b).contains(b.peerUrl()));
    choose(a);

    assertThat(a.adminJson("/v1/status").get("peers")).isEmpty();
  }

  @Test
  void discoveryIsRefusedOnLoopback() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> nodes.node("a", settings -> settings.discover(100)))
        .withMessageContaining("--discover needs the node's IPv4 address on the mesh");
  }

  @Test
  void duplicateIdIsReported() {
    LiveNode a = nodes.node("a");
    LiveNode b = nodes.node("b", a);

    for (String id : List.of("a", "b")) {
      LiveNode clone = nodes.node(id, settings -> settings.peers(List.of(a.peerUrl())));
      soon()
          .untilAsserted(
              () ->
                  assertThat(clone.admin("/v1/status").body())
                      .contains("two nodes have the id " + id));
    }
    assertThat(a.isNeighbourOf(b)).isTrue();
  }

  @Test
  void silentNeighbourCostsTheDeadlineAndIsCountedApart() {
    RawOrigin origin =
        nodes.origin((request, out) -> out.respond(200, "text", "Cache-Control: max-age=60"));
    RawOrigin silent =
        nodes.origin(
            (request, out) ->
                out.respond(200, greeting("silent", 1), "Content-Type: application/json"));
    LiveNode a =
        nodes.node(
            "a",
            settings ->
                settings.tuning(Tuning.STANDARD).peers(List.of(Url.parse(silent.url("/")))));
    soon().until(() -> a.metric("wayside_neighbours") == 1);

    Answered.byOrigin(a.get(origin.url("/")), "text");

    assertThat(a.metric("wayside_query_timeouts_total")).isEqualTo(1);
    assertThat(a.metric("wayside_false_hits_total")).isZero();
  }

  @Test
  void badRequestsToThePeerApiGetA4xxThatSaysWhy() {
    LiveNode a = nodes.node("a");
    nodes.node("b", a);
    String query =
        "{\"type\":\"query\",\"id\":1,\"document\":\"%s\",\"hops_left\":%d,\"asked\":[]}\n";
    String id = "0".repeat(32);

    assertRefused(post(a, "/v1/greetings", "{"), 400, "malformed JSON");
    assertRefused(post(a, "/v1/greetings", "null"), 400, "malformed JSON");
    assertRefused(post(a, "/v1/greetings", greeting("c", 0)), 400, "a port is");
    assertRefused(post(a, "/v1/greetings", " ".repeat(300_000)), 413, "the limit is");
    assertRefused(post(a, "/v1/messages?from=c", query.formatted(id, 1)), 409, "must greet");
    assertRefused(post(a, "/v1/messages?from=b", query.formatted(id, -1)), 400, "hops must be");
    assertRefused(post(a, "/v1/messages?from=b", query.formatted("x", 1)), 400, "malformed JSON");
    assertRefused(post(a, "/v1/messages?from=b", "x".repeat(300_000)), 413, "the limit is");
    assertRefused(
        post(a, "/v1/purges?from=b", "[{\"id\":1,\"age_nanos\":0}]"), 400, "a purge names");
    assertRefused(a.peerApi("/v1/documents/" + id, "Origin: http://site.test"), 403, "web pages");
    assertThat(a.peerApi("/v1/documents/nonsense").status()).isEqualTo(400);

    String newer =
        "{\"type\":\"novelty\"}\n" + query.formatted(id, 1).replace("}", ",\"extra\":1}");
    assertThat(post(a, "/v1/messages?from=b", newer).status()).isEqualTo(204);
  }

  /** Does what discovery does, and gives the peers that are down. */
  private static Set<Url> choose(LiveNode node, LiveNode... peers) {
    Map<Url, NodeId> chosen =
        Stream.of(peers).collect(toMap(LiveNode::peerUrl, peer -> new NodeId(peer.id())));
    Membership membership = node.node().parts().getBean(MeshService.class).membership();
    return Objects.requireNonNull(membership.choose(chosen).block());
  }

  private static String greeting(String id, int port) {
    return "{\"profile\":{\"id\":\"%s\",\"capacity_bytes\":1},\"instance\":\"1\",\"port\":%d}"
        .formatted(id, port);
  }

  private static RawMessage post(LiveNode node, String target, String body) {
    try (RawClient client = RawClient.to(node.node().peerAddress())) {
      client.send(RawClient.request("POST", target, "Content-Length: " + body.length()) + body);
      return client.read();
    }
  }

  private static void assertRefused(RawMessage answer, int status, String reason) {
    assertThat(answer.body()).contains(reason);
    assertThat(answer.status()).isEqualTo(status);
  }
}
