package wayside.node;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static wayside.node.testing.LiveNode.soon;

import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import wayside.node.testing.Answered;
import wayside.node.testing.Barrier;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;

class ShutdownTest {
  private static final String HALF = "x".repeat(400_000);
  private static final Duration AMPLE = Duration.ofMinutes(5);

  @RegisterExtension final LiveNodes nodes = new LiveNodes();
  @TempDir Path folder;

  private final Barrier midway = new Barrier();
  private final RawOrigin origin =
      nodes.origin(
          (request, out) -> {
            out.sendHead(
                "HTTP/1.1 200 OK",
                "Cache-Control: max-age=600",
                "ETag: \"1\"",
                "Content-Length: " + 2 * HALF.length());
            out.send(HALF);
            midway.pass();
            out.send(HALF);
          });
  private final String url = origin.url("/film");

  @Test
  void transferInProgressIsFinishedStoredAndLogged() throws Exception {
    Path log = folder.resolve("access.log");
    LiveNode node = nodes.node("a", settings -> withDisk(settings).accessLog(log));
    try (RawClient client = node.connect();
        RawClient idle = node.connect()) {
      idle.get("/not-a-proxy-request");
      client.ask("GET", url);
      RawMessage head = client.readHead();

      CompletableFuture<Void> stopped = shutDown(node, AMPLE);

      assertThat(idle.readToEnd()).isEmpty();
      assertThat(takesClients(node)).isFalse();
      RawMessage health = node.admin("/actuator/health");
      assertThat(health.status()).isEqualTo(503);
      assertThat(health.body()).contains("the node is stopping");
      midway.open();
      Answered.byOrigin(client.readBody(head), HALF + HALF);
      client.halfClose();
      idle.halfClose();
      stopped.get(30, SECONDS);
    }

    assertThat(log).content().hasLineCount(2).contains("/film HTTP/1.1\" 200 800000 ");
    Answered.locally(nodes.node("a", this::withDisk).get(url), HALF + HALF);
  }

  @Test
  void transferThatOutlastsTheGraceFailsVisiblyAndIsNotStored() throws Exception {
    LiveNode node = nodes.node("a", this::withDisk);
    try (RawClient client = node.connect()) {
      client.ask("GET", url);
      RawMessage head = client.readHead();

      shutDown(node, Duration.ofMillis(50)).get(15, SECONDS);

      assertThat(client.readBody(head).complete()).isFalse();
    }
    midway.open();
    Answered.byOrigin(nodes.node("a", this::withDisk).get(url), HALF + HALF);
  }

  @Test
  void transferToANeighbourIsFinishedToo() throws Exception {
    LiveNode a = nodes.node("a");
    LiveNode b = nodes.node("b", a);
    try (RawClient first = a.connect();
        RawClient second = b.connect()) {
      first.ask("GET", url);
      RawMessage firstHead = first.readHead();
      second.ask("GET", url);
      RawMessage secondHead = second.readHead();
      assertThat(firstHead.status()).isEqualTo(200);
      first.reset();

      CompletableFuture<Void> stopped = shutDown(a, AMPLE);
      soon().until(() -> !takesClients(a));
      midway.open();

      Answered.byPeer(second.readBody(secondHead), HALF + HALF);
      stopped.get(30, SECONDS);
    }
    assertThat(origin.requests()).hasSize(1);
  }

  private NodeSettings withDisk(NodeSettings settings) {
    return settings.disk(folder.resolve("data"), 16 << 20, 0);
  }

  private static CompletableFuture<Void> shutDown(LiveNode node, Duration grace) {
    return CompletableFuture.runAsync(
        () -> node.node().shutDown(grace), task -> new Thread(task).start());
  }

  private static boolean takesClients(LiveNode node) {
    try {
      node.connect().close();
      return true;
    } catch (UncheckedIOException refused) {
      return false;
    }
  }
}
