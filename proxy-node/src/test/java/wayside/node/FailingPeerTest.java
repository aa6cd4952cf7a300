package wayside.node;

import static org.assertj.core.api.Assertions.assertThat;
import static wayside.node.testing.LiveNode.soon;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import wayside.node.station.CopyFinder;
import wayside.node.testing.Answered;
import wayside.node.testing.Barrier;
import wayside.node.testing.Bodies;
import wayside.node.testing.Cable;
import wayside.node.testing.LeakCheck;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.Ranges;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;

@ExtendWith(LeakCheck.class)
@Tag("slow")
class FailingPeerTest {
  private static final String MINUTE = "Cache-Control: max-age=60";
  private static final String BODY = Bodies.random(600_000, 1);

  @RegisterExtension final LiveNodes nodes = new LiveNodes();
  private volatile String etag = "ETag: \"1\"";
  private volatile String body = BODY;
  private RawOrigin origin;
  private Cable cable;
  private LiveNode holder;
  private LiveNode asker;
  private String url;

  @BeforeEach
  void start() throws IOException {
    RawOrigin.Script whole = (request, out) -> out.respond(200, body, MINUTE, etag);
    origin = nodes.origin((request, out) -> Ranges.orElse(body, etag, whole).answer(request, out));
    url = origin.url("/");
    holder = nodes.node("holder");
    cable = nodes.closedAfterwards(new Cable(holder.node().peerAddress()));
    asker = nodes.node("asker", settings -> settings.peers(List.of(cable.url())));
    asker.awaitNeighbour(holder);
  }

  @Test
  void stoppedPeerMeansAFetchFromTheOrigin() {
    holder.get(url);

    holder.close();
    soon().until(() -> !asker.isNeighbourOf(holder));

    Answered.byOrigin(asker.get(url), BODY);
  }

  @ParameterizedTest
  @CsvSource({
    "CUT, 600000, 500",
    "FLIPPED_BIT, 600000, 0",
    "FROZEN, 600000, 0",
    "CUT, 200000, 150000"
  })
  void failureAtTheStartOrInASmallBodyNeverShows(Cable.Fault fault, int length, int soundBytes) {
    etag = "No-Validator: 1";
    body = BODY.substring(0, length);
    holder.get(url);
    cable.fail(fault, soundBytes);

    Answered.byOrigin(asker.get(url), body);
  }

  @ParameterizedTest
  @EnumSource(names = {"CUT", "FLIPPED_BIT"})
  void failureInMidBodyIsMadeGoodFromTheOrigin(Cable.Fault fault) {
    holder.get(url);
    cable.fail(fault, 300_000);

    Answered.byPeer(asker.get(url), BODY);

    assertThat(asker.counts().uplinkBytes()).isBetween(290_000L, 400_000L);
    Answered.locally(asker.get(url), BODY);
  }

  @ParameterizedTest(name = "the document has changed: {0}")
  @ValueSource(booleans = {false, true})
  void transferThatCannotBeResumedFailsVisibly(boolean changed) {
    etag = changed ? etag : "ETag: W/\"1\"";
    holder.get(url);
    etag = changed ? "ETag: \"2\"" : etag;
    body = Bodies.random(BODY.length(), 2);
    cable.fail(Cable.Fault.CUT, 300_000);

    RawMessage broken = asker.get(url);

    assertThat(broken.complete()).isFalse();
    assertThat(BODY.startsWith(broken.body())).isTrue();
    assertThat(asker.holds(url)).isFalse();
  }

  @Test
  void failureInMidBodyIsMadeGoodFromAnotherHolderOfTheSameBytes() {
    LiveNode other = nodes.node("other");
    String otherStart = "x" + BODY.substring(1);
    String otherEnd = BODY.substring(0, BODY.length() - 1) + "x";
    String none = "No-Validator: 1";
    record Case(String path, String field, String othersBody, String othersField, boolean whole) {}
    Case stale = new Case("/stale", none, otherEnd, "No-Validator: 2", false);
    List<Case> cases =
        List.of(
            new Case("/same", none, BODY, none, true),
            new Case("/weak", "ETag: W/\"1\"", BODY, "ETag: W/\"1\"", true),
            new Case("/strong-offline", "ETag: \"1\"", BODY, "ETag: \"1\"", true),
            new Case("/other-tag", "ETag: \"1\"", otherEnd, "ETag: \"2\"", false),
            new Case("/other-start", none, otherStart, none, false),
            new Case("/other-length", none, BODY + "x", none, false),
            new Case("/other-type", none, BODY, "Content-Type: text/plain", false),
            stale);
    body = stale.othersBody();
    etag = stale.othersField();
    other.get(origin.url(stale.path()));
    nodes.skip(Duration.ofHours(1));
    for (Case one : cases) {
      if (!one.equals(stale)) {
        body = one.othersBody();
        etag = one.othersField();
        other.get(origin.url(one.path()));
      }
      body = BODY;
      etag = one.field();
      holder.get(origin.url(one.path()));
    }
    origin.close();
    // The asker's search ends at its neighbours, so it begins with the holder.
    LiveNode between = nodes.node("between", settings -> settings.scheme("simple"), other, asker);
    CopyFinder finder = asker.node().parts().getBean(MeshService.class).station().finder();
    cable.fail(Cable.Fault.CUT, 300_000);

    for (Case one : cases) {
      soon().until(() -> finder.stationsInReach().size() == 3);
      String url = origin.url(one.path());
      RawMessage answer = asker.get(url);
      assertThat(answer.field("Cache-Status")).as(one.path()).endsWith("holder=holder");
      assertThat(answer.complete()).as(one.path()).isEqualTo(one.whole());
      assertThat(BODY.startsWith(answer.body())).as(one.path()).isTrue();
      assertThat(asker.holds(url)).as(one.path()).isEqualTo(one.whole());
    }
    assertThat(between.counts().meshBytes()).isGreaterThan(3L * BODY.length());
  }

  @ParameterizedTest
  @ValueSource(strings = {"206 Partial Content", "200 OK"})
  void restOfABodyWithoutALengthIsNotTakenForWholeWhenItIsCutShort(String status) {
    Barrier cut = new Barrier();
    RawOrigin flaky =
        nodes.origin(
            (request, out) -> {
              if (request.fields().has("Range")) {
                String range = status.startsWith("206") ? "Content-Range: bytes 4-9/10" : MINUTE;
                out.sendHead("HTTP/1.1 " + status, etag, range);
                out.send(status.startsWith("206") ? "45" : "01");
              } else {
                out.sendHead("HTTP/1.1 200 OK", MINUTE, etag, "Transfer-Encoding: chunked");
                out.sendChunk("0123");
                cut.pass();
              }
              out.close();
            });
    try (RawClient first = holder.connect();
        RawClient second = asker.connect()) {
      first.ask("GET", flaky.url("/"));
      first.readHead();
      second.ask("GET", flaky.url("/"));
      RawMessage head = second.readHead();
      assertThat(head.field("Cache-Status")).contains("detail=peer");
      cut.open();

      assertThat(second.readBody(head).complete()).isFalse();
    }
    assertThat(asker.holds(flaky.url("/"))).isFalse();
  }

  @Test
  void peerThatHasLostWhatItAdvertisedDeclinesAndStaysUp() {
    holder.get(url);
    LiveNode beyond = nodes.node("beyond", asker);
    Answered.byPeer(beyond.get(url), BODY); // This leaves a link at the node between them.
    beyond.close();
    for (int other = 0; holder.holds(url) && other < 100; other++) {
      holder.get(url + other);
    }
    long fetchesOfHolder = holder.counts().uplinkRequests();

    Answered.byOrigin(asker.get(url), BODY);

    assertThat(holder.counts().uplinkRequests()).isEqualTo(fetchesOfHolder);
    assertThat(asker.metric("wayside_false_hits_total")).isEqualTo(1);
    assertThat(asker.metric("wayside_peer_failures_total")).isZero();
    assertThat(asker.isNeighbourOf(holder)).isTrue();
  }
}
