package wayside.node;

import static org.assertj.core.api.Assertions.assertThat;
import static wayside.node.testing.LiveNode.soon;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import wayside.node.testing.Answered;
import wayside.node.testing.LeakCheck;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;
import wayside.node.testing.RawSocket;

@ExtendWith(LeakCheck.class)
class FailingOriginTest {
  private static final String MINUTE = "Cache-Control: max-age=60";

  @RegisterExtension final LiveNodes nodes = new LiveNodes();
  private final AtomicReference<RawOrigin.Script> script = new AtomicReference<>();
  private RawOrigin origin;
  private String url;

  /** A name that stops resolving needs a JVM of its own: see {@link VanishingNameTest}. */
  enum Outage {
    REFUSES,
    STAYS_SILENT,
    HANGS_UP,
    SAYS_503
  }

  @BeforeEach
  void startOrigin() {
    origin = nodes.origin((request, out) -> script.get().answer(request, out));
    url = origin.url("/");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Content-Length: 1000", "Transfer-Encoding: chunked"})
  void bodyCutShortFailsVisiblyAndIsNotKept(String framing, @TempDir Path data) {
    script.set(
        (request, out) -> {
          out.sendHead("HTTP/1.1 200 OK", framing, MINUTE);
          out.send(
              framing.contains("chunked")
                  ? "190\r\n%s\r\n".formatted("x".repeat(400))
                  : "x".repeat(400));
          out.close();
        });
    LiveNode a = nodes.node("a", settings -> settings.disk(data, 1 << 30, 0));
    LiveNode b = nodes.node("b", a);

    RawMessage cut = a.get(url);

    assertThat(cut.status() == 502 || !cut.complete()).as("the failure shows").isTrue();
    assertThat(a.holds(url)).isFalse();
    answer("whole", "Cache-Control: no-store");
    Answered.byOrigin(b.get(url), "whole");
    Answered.byOrigin(a.get(url), "whole");
    a.close();
  }

  @ParameterizedTest
  @EnumSource
  void coldRequestGetsAnErrorThatIsNotStored(Outage outage) {
    LiveNode node = nodeFor(outage);
    begin(outage);

    RawMessage error = node.get(url);

    assertThat(error.status()).isEqualTo(statusOf(outage));
    assertThat(error.fields().has("Proxy-Status")).isEqualTo(outage != Outage.SAYS_503);
    assertThat(node.adminJson("/v1/status").at("/memory/documents").asInt()).isZero();
  }

  @ParameterizedTest
  @EnumSource
  void staleCopyStandsInUnlessItMustBeRevalidated(Outage outage) {
    LiveNode node = nodeFor(outage);
    String lenient = MINUTE + ", stale-if-error=600";
    store(node, url, lenient);
    store(node, url + "strict", lenient + ", must-revalidate");
    nodes.skip(Duration.ofSeconds(90));
    begin(outage);

    for (int client = 0; client < 3; client++) {
      RawMessage stale = node.get(url);
      assertThat(stale.body()).isEqualTo("old");
      assertThat(stale.field("Cache-Status")).contains("ttl=-", "detail=stale-if-error");
    }
    assertThat(node.get(url + "strict").status()).isIn(statusOf(outage), 504);
  }

  @Test
  void laterClientsDoNotWaitOutASilentOrigin() {
    LiveNode node = nodeFor(Outage.STAYS_SILENT);
    store(node, url, MINUTE + ", stale-if-error=600");
    nodes.skip(Duration.ofSeconds(90));
    begin(Outage.STAYS_SILENT);
    assertThat(node.get(url).body()).isEqualTo("old");

    // A client that waited for the origin now would be given this.
    answer("new", MINUTE);

    assertThat(node.get(url).body()).isEqualTo("old");
    soon().until(() -> node.get(url).body().equals("new"));
  }

  @ParameterizedTest
  @EnumSource(names = {"STAYS_SILENT", "HANGS_UP", "SAYS_503"})
  void refreshThatHangsOrDiesIsStartedAgain(Outage outage) {
    LiveNode node = nodes.node("a");
    store(node, url, MINUTE + ", stale-while-revalidate=600");
    nodes.skip(Duration.ofSeconds(90));
    CountDownLatch asked = begin(outage);
    Answered.locally(node.get(url), "old");
    soon().until(() -> asked.getCount() == 0);

    answer("new", MINUTE);
    nodes.skip(Duration.ofSeconds(6));

    soon().until(() -> node.get(url).body().equals("new"));
  }

  @Test
  void getOnAClosingConnectionIsRetriedAndPostIsNot() {
    Set<RawSocket> used = ConcurrentHashMap.newKeySet();
    script.set(
        (request, out) -> {
          if (used.add(out)) {
            out.respond(200, request.target(), "Cache-Control: no-store");
          } else {
            out.close();
          }
        });

    try (RawClient client = nodes.node("a").connect()) {
      Answered.byOrigin(client.get(url + "first"), "/first");
      Answered.byOrigin(client.get(url + "again"), "/again");
      client.ask("POST", url + "order", "Content-Length: 0");
      assertThat(client.read().status()).isEqualTo(502);
    }

    assertThat(origin.requests().stream().map(RawMessage::target))
        .containsExactly("/first", "/again", "/again", "/order");
  }

  @ParameterizedTest
  @ValueSource(strings = {"102 Processing", "103 Early Hints"})
  void interimResponseIsNotTakenForTheFinalOne(String interim) {
    script.set(
        (request, out) -> {
          out.sendHead("HTTP/1.1 " + interim);
          out.respond(200, request.target(), MINUTE);
        });

    try (RawClient client = nodes.node("a").connect()) {
      for (String name : List.of("one", "two")) {
        assertThat(client.get(url + name).startLine()).endsWith(interim);
        Answered.byOrigin(client.read(), "/" + name);
      }
      Answered.locally(client.get(url + "one"), "/one");
      Answered.byOrigin(client.get(url + "apt", "User-Agent: Debian APT-HTTP/1.3 (2.6.1)"), "/apt");
    }
    assertThat(origin.connectionsAccepted()).isEqualTo(1);
  }

  /** On a busy machine, a short timeout could beat an origin that does answer. */
  private LiveNode nodeFor(Outage outage) {
    Duration timeout = Duration.ofMillis(outage == Outage.STAYS_SILENT ? 500 : 60_000);
    return nodes.node("a", settings -> settings.originTimeout(timeout));
  }

  /** It tries again, because a busy machine can keep an impatient node waiting too long. */
  private void store(LiveNode node, String document, String cacheControl) {
    answer("old", cacheControl);
    soon().until(() -> node.get(document).status() == 200);
  }

  private void answer(String body, String cacheControl) {
    script.set((request, out) -> out.respond(200, body, cacheControl));
  }

  /** The latch opens when a request meets the outage. */
  private CountDownLatch begin(Outage outage) {
    CountDownLatch met = new CountDownLatch(1);
    script.set(
        (request, out) -> {
          met.countDown();
          if (outage == Outage.SAYS_503) {
            out.respond(503, "busy");
          } else if (outage == Outage.HANGS_UP) {
            out.close();
          }
        });
    if (outage == Outage.REFUSES) {
      origin.close();
    }
    return met;
  }

  private static int statusOf(Outage outage) {
    return switch (outage) {
      case REFUSES, HANGS_UP -> 502;
      case STAYS_SILENT -> 504;
      case SAYS_503 -> 503;
    };
  }
}
