package wayside.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import wayside.core.station.Routes;
import wayside.node.testing.Barrier;
import wayside.node.testing.Bodies;
import wayside.node.testing.FileOrigin;
import wayside.node.testing.LeakCheck;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;

/** Three nodes in a line, whose ends reach each other only through the middle. */
@ExtendWith(LeakCheck.class)
class SharedDownloadTest {
  private static final int MB = 1 << 20;
  private static final String BODY = Bodies.random(6 * MB, 1);

  @RegisterExtension final LiveNodes nodes = new LiveNodes();

  private final FileOrigin file =
      new FileOrigin().serve(BODY, "\"1\"", "Cache-Control: max-age=99");
  private final RawOrigin origin = nodes.origin(file);
  private final String url = origin.url("/file");
  private final List<LiveNode> line = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(strings = {"fuzzy", "adaptive", "zone", "hash"})
  void clientsThatBeginTogetherShareOneDownload(String scheme) {
    startLine(scheme);
    List<RawClient> clients = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      clients.add(nodes.closedAfterwards(line.get(i % 3).connect()));
    }
    clients.forEach(client -> client.ask("GET", url));

    clients.forEach(client -> assertThat(client.read().body().equals(BODY)).isTrue());
    assertThat(uplinkBytes()).isLessThan(BODY.length() + MB / 4);
  }

  @Test
  void piecesComeFromWhoeverHasThem() {
    startLine("adaptive");
    line.get(0).get(url, "Range: bytes=0-" + (2 * MB - 1));
    line.get(1).get(url, "Range: bytes=" + 4 * MB + "-");

    assertThat(line.get(2).get(url).body().equals(BODY)).isTrue();

    assertThat(uplinkBytes()).isLessThan(BODY.length() + MB / 4);
  }

  @Test
  void piecesOfTwoNodesThatOnlyTouchAreNotJoinedUnchecked() {
    startLine("adaptive");
    line.get(0).get(url, "Range: bytes=0-" + (MB - 1));
    file.serve(Bodies.random(BODY.length(), 2), "\"1\"", "Cache-Control: max-age=99");
    line.get(1).get(url, "Range: bytes=" + MB + "-");

    assertThat(line.get(0).get(url).complete()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void downloadGoesOnWhenItsNodeOrItsClientHasGone(boolean nodeDies) {
    startLine("adaptive");
    Barrier pause = file.pauseOnceAt(3 * MB);
    List<RawClient> clients = new ArrayList<>();
    for (LiveNode node : line) {
      RawClient client = nodes.closedAfterwards(node.connect());
      client.ask("GET", url, "Range: bytes=0-");
      RawMessage head = client.readHead();
      assertThat(head.status()).isEqualTo(206);
      assertThat(client.readBytes(3 * MB).equals(BODY.substring(0, 3 * MB))).isTrue();
      clients.add(client);
    }

    clients.remove(0).reset();
    if (nodeDies) {
      line.remove(0).close();
    }
    pause.open();

    clients.forEach(
        client -> assertThat(client.readBytes(3 * MB).equals(BODY.substring(3 * MB))).isTrue());
    assertThat(uplinkBytes()).isLessThan((nodeDies ? 3 : 6) * MB + MB / 4);
  }

  private void startLine(String scheme) {
    for (String id : List.of("a", "b", "c")) {
      LiveNode[] peers = line.stream().skip(Math.max(0, line.size() - 1)).toArray(LiveNode[]::new);
      line.add(nodes.node(id, settings -> settings.scheme(scheme).cacheBytes(32 * MB), peers));
    }
    for (LiveNode node : line) {
      Routes routes = node.node().parts().getBean(MeshService.class).station().topology();
      LiveNode.soon().until(() -> routes.all().size() == 2);
    }
  }

  /** The origin's own count would include what it wrote into the buffers of a closed socket. */
  private long uplinkBytes() {
    return line.stream().mapToLong(node -> node.counts().uplinkBytes()).sum();
  }
}
