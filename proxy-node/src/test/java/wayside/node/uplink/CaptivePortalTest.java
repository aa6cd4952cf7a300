package wayside.node.uplink;

import static org.assertj.core.api.Assertions.assertThat;
import static wayside.node.testing.LiveNode.soon;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import wayside.node.testing.Answered;
import wayside.node.testing.LeakCheck;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;
import wayside.node.upstream.Parent;

/** The scripted server is the parent proxy, so it answers for every site. */
@ExtendWith(LeakCheck.class)
class CaptivePortalTest {
  private static final String HTML = "Content-Type: text/html";
  private static final String LOGIN = "http://127.0.0.99/login";
  private static final String PAGE = "<html>Please log in</html>";
  private static final String A = "http://127.0.0.2/a.html";
  private static final String B = "http://127.0.0.3/b.html";
  private static final String C = "http://127.0.0.4/c.html";
  private static final String NEW = "http://127.0.0.5/new.html";

  private static final RawOrigin.Script WEB =
      (request, out) ->
          out.respond(200, request.target(), HTML, "Cache-Control: max-age=60", "ETag: \"1\"");
  private static final RawOrigin.Script SHOWS_PAGE =
      (request, out) ->
          out.respond(200, PAGE, HTML, "Last-Modified: Mon, 06 Jan 2020 00:00:00 GMT");
  private static final RawOrigin.Script REDIRECTS =
      (request, out) -> {
        if (request.target().startsWith(LOGIN)) {
          out.respond(200, PAGE, HTML);
        } else {
          out.respond(302, "", "Location: " + LOGIN + "?from=" + request.target());
        }
      };

  @RegisterExtension final LiveNodes nodes = new LiveNodes();
  private volatile RawOrigin.Script script = WEB;
  private final RawOrigin uplink = nodes.origin((request, out) -> script.answer(request, out));

  @Test
  void aPortalsPageIsNoticedTakenBackEverywhereAndCostsNoCopy() {
    LiveNode node = behind(uplink, "a");
    LiveNode peer = behind(uplink, "b", node);
    List.of(A, C).forEach(node::get);
    Answered.byPeer(peer.get(A), A);
    nodes.skip(Duration.ofHours(1));

    script = SHOWS_PAGE;
    for (String url : List.of(A, NEW)) {
      Answered.byOrigin(node.get(url), PAGE);
      Answered.byPeer(peer.get(url), PAGE);
    }
    assertPortal(node, false);
    assertStandsIn(node, C);
    assertPortal(node, true);

    for (LiveNode each : List.of(node, peer)) {
      soon().until(() -> !each.holds(NEW) && !each.holds(A));
      soon().until(() -> each.get(A, "Cache-Control: only-if-cached, max-stale").body().equals(A));
    }
    assertStandsIn(node, A);
    RawMessage login = node.get(NEW);
    assertThat(login.body()).isEqualTo(PAGE);
    assertThat(login.field("Cache-Control")).isEqualTo("no-store");

    script = WEB;
    Answered.byOrigin(node.get(NEW), NEW);
    assertPortal(node, false);
  }

  @ParameterizedTest
  @Tag("slow")
  @ValueSource(
      strings = {"Last-Modified: Mon, 06 Jan 2020 00:00:00 GMT", "Cache-Control: no-store"})
  void aPageThatVariesIsPutBackToo(String portals) {
    LiveNode node = behind(uplink, "a");
    String gzip = "Accept-Encoding: gzip";
    script =
        (request, out) ->
            out.respond(200, A, HTML, "Cache-Control: max-age=60", "Content-Encoding: gzip");
    node.get(A, gzip);
    nodes.skip(Duration.ofHours(1));

    script = (request, out) -> out.respond(200, PAGE, HTML, portals);
    List.of(A, B, C).forEach(url -> node.get(url, gzip));

    assertPortal(node, true);
    soon().until(() -> node.get(A, gzip).body(), A::equals);
  }

  @Test
  void aPortalThatRedirectsIsNoticedThoughPeopleFollowIt() {
    LiveNode node = behind(uplink, "a");
    List.of(A, B, C).forEach(node::get);
    nodes.skip(Duration.ofHours(1));

    script = REDIRECTS;
    for (String url : List.of(A, B, NEW)) {
      Answered.byOrigin(node.get(node.get(url).field("Location")), PAGE);
    }
    assertPortal(node, true);
    assertThat(node.adminJson("/v1/status").get("portal").asString()).endsWith(LOGIN);
    List.of(A, B, C).forEach(url -> assertStandsIn(node, url));

    script = (request, out) -> out.sendHead("HTTP/1.1 304 Not Modified");
    Answered.afterValidation(node.get(A), A);
    assertPortal(node, false);
  }

  @Test
  @Tag("slow")
  void anotherGatewayFetchesButAForcedReloadGetsThePortal() {
    LiveNode node = behind(uplink, "a", behind(nodes.origin(WEB), "other"));
    script = SHOWS_PAGE;
    List.of(A, B).forEach(node::get);

    Answered.byOrigin(node.get(C), C);
    soon().until(() -> node.get(A).body().equals(A));
    assertThat(node.get(C, "Cache-Control: no-cache", "Accept: text/html").body()).isEqualTo(PAGE);
    assertPortal(node, true);
  }

  @Test
  @Tag("slow")
  void aClientThatFakesAPortalCutsNobodyOff() {
    LiveNode node = behind(uplink, "a");
    node.get(A);
    nodes.skip(Duration.ofHours(1));
    script =
        (request, out) ->
            (request.target().contains("fake") ? SHOWS_PAGE : WEB).answer(request, out);

    for (int i = 0; i < 10; i++) {
      node.get("http://127.0.1." + i % 2 + ":" + (80 + i) + "/fake" + i);
    }
    assertPortal(node, false);
    node.get("http://127.0.1.2/fake");
    assertPortal(node, true);

    Answered.byOrigin(node.get(A), A);
    assertPortal(node, false);
  }

  private LiveNode behind(RawOrigin parent, String id, LiveNode... peers) {
    return nodes.node(id, settings -> settings.parent(Parent.parse(parent.authority())), peers);
  }

  private static void assertStandsIn(LiveNode node, String url) {
    RawMessage response = node.get(url);
    assertThat(response.body()).as(response.fields().toString()).isEqualTo(url);
    assertThat(response.field("Cache-Status")).contains("ttl=-", "detail=offline");
  }

  private static void assertPortal(LiveNode node, boolean present) {
    assertThat(node.adminJson("/v1/status").get("offline").asBoolean()).isEqualTo(present);
    assertThat(node.metric("wayside_uplink_portal")).isEqualTo(present ? 1 : 0);
    assertThat(node.adminJson("/actuator/health").at("/components/uplink/status").asString())
        .isEqualTo(present ? "DEGRADED" : "UP");
  }
}
