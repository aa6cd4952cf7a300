package wayside.node;

import static org.assertj.core.api.Assertions.assertThat;
import static wayside.node.testing.LiveNode.soon;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import wayside.node.testing.Barrier;
import wayside.node.testing.HttpsSite;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;

/** What fetching over TLS is charged, on a node with 2 MB for connections. */
class HttpsMemoryTest {
  private static final int KB = 1024;
  private static HttpsSite site;

  @RegisterExtension final LiveNodes nodes = new LiveNodes();
  private final Barrier head = new Barrier();
  private final Barrier body = new Barrier();
  private final RawOrigin origin =
      nodes.closedAfterwards(
          site.origin(
              (request, out) -> {
                head.pass();
                out.sendHead(
                    "HTTP/1.1 200 OK", "Transfer-Encoding: chunked", "Cache-Control: no-store");
                out.sendChunk("a");
                body.pass();
                out.sendChunk("");
              }));
  private final LiveNode node =
      nodes.node("node", settings -> site.serving(settings, origin).bufferBytes(4 << 20));

  @BeforeAll
  static void makeKeys(@TempDir Path folder) throws Exception {
    site = HttpsSite.in(folder);
  }

  @Test
  void aBurstIsAdmittedOnlyAsFarAsItsResponsesWillFit() {
    List<RawClient> crowd = IntStream.range(0, 30).mapToObj(i -> join()).toList();
    for (int i = 0; i < crowd.size(); i++) {
      crowd.get(i).ask("GET", HttpsSite.url(origin, "/" + i));
    }
    soon().until(() -> origin.requests().size() + node.metric("wayside_overload_total") == 30);
    head.open();

    assertThat(origin.requests()).hasSizeBetween(8, 15);
    assertThat(crowd.stream().map(client -> client.readHead().status())).containsOnly(200, 503);
    assertThat(used()).isLessThan(2048 * KB);
    body.open();
  }

  @Test
  void aConnectionCostsMoreWhileAResponseArrivesThanInThePool() {
    head.open();
    RawClient client = join();
    client.ask("GET", HttpsSite.url(origin, "/"));
    RawMessage begun = client.readHead();

    soon().until(this::used, bytes -> bytes > 72 * KB && bytes < 96 * KB);
    body.open();
    assertThat(client.readBody(begun).body()).isEqualTo("a");
    soon().until(this::used, bytes -> bytes == (3 + 3 + 24) * KB);
  }

  private RawClient join() {
    return nodes.closedAfterwards(RawClient.to(node.node().clientAddress()));
  }

  private double used() {
    return node.metric("wayside_buffers_used_bytes", "part=\"connections\"");
  }
}
