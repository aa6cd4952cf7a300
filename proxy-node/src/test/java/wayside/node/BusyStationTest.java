package wayside.node;

import static org.assertj.core.api.Assertions.assertThat;
import static wayside.node.testing.LiveNode.soon;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import wayside.node.testing.Answered;
import wayside.node.testing.Line;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawOrigin;
import wayside.node.thread.StationThread;
import wayside.node.thread.Work;

/** What runs on the station thread, and what a node does while that thread has too much to do. */
class BusyStationTest {
  private static final List<String> HTTP_CLASSES =
      List.of("proxy.Cache", "proxy.Origin", "uplink.", "upstream.", "relay.", "store.Download");

  @RegisterExtension final LiveNodes nodes = new LiveNodes();

  private final RawOrigin origin =
      nodes.origin((request, out) -> out.respond(200, "body", "Cache-Control: max-age=60"));

  /** Every step of a fetch reads the clock, which therefore sees on which thread it runs. */
  @ParameterizedTest
  @ValueSource(strings = {"fuzzy", "hop-by-hop"})
  void noHttpWorkRunsOnTheStationThread(String scheme) {
    Set<String> callers = ConcurrentHashMap.newKeySet();
    Line line =
        Line.start(
            nodes,
            settings ->
                settings
                    .scheme(scheme)
                    .clock(
                        () -> {
                          if (Thread.currentThread().getName().contains("-station")) {
                            Arrays.stream(new Throwable().getStackTrace())
                                .forEach(frame -> callers.add(frame.getClassName()));
                          }
                          return System.nanoTime();
                        }));

    for (int i = 0; i < 20; i++) {
      Answered.byOrigin(line.g().get(origin.url("/near/" + i)), "body");
      assertThat(line.a().get(origin.url("/near/" + i)).body()).isEqualTo("body");
      Answered.byOrigin(line.a().get(origin.url("/far/" + i)), "body");
    }

    assertThat(callers)
        .contains(StationThread.class.getName())
        .noneMatch(name -> HTTP_CLASSES.stream().anyMatch(name::contains))
        .noneMatch(name -> name.endsWith("PeerFetches"));
  }

  @Test
  void overloadedNodeIsAPlainCacheAndCountsWhatItSheds() {
    LiveNode near = nodes.node("near");
    LiveNode node = nodes.node("a", near);
    near.get(origin.url("/"));
    Semaphore relief = overload(node);

    Answered.byOrigin(node.get(origin.url("/")), "body");
    Answered.locally(node.get(origin.url("/")), "body");

    assertThat(shed(node, "search")).isEqualTo(1);
    assertThat(shed(node, "keep")).isEqualTo(1);
    assertThat(shed(node, "client")).isEqualTo(4);
    assertThat(shed(node, "message")).isZero();
    relief.release();
  }

  @Test
  void meshHearsOfWhatWasStoredAndChangedDuringAnOverload(@TempDir Path folder) {
    LiveNode near = nodes.node("near", s -> s.scheme("adaptive"));
    LiveNode node = nodes.node("a", s -> s.scheme("adaptive").disk(folder, 16 << 20, 0), near);
    String changed = origin.url("/changed");
    near.get(changed);
    node.get(changed);
    Semaphore relief = overload(node);

    IntStream.range(0, 200).forEach(i -> node.get(origin.url("/" + i)));
    try (RawClient client = node.connect()) {
      client.ask("DELETE", changed);
      assertThat(client.read().status()).isEqualTo(200);
    }
    assertThat(near.holds(changed)).isTrue();
    relief.release();

    soon().until(() -> !near.holds(changed));
    // Under this scheme a node asks a neighbour only for what that neighbour's digest lists.
    int[] next = {0};
    soon()
        .pollInterval(Duration.ofMillis(100))
        .until(
            () -> {
              near.get(origin.url("/" + next[0]++));
              return near.counts().peerRequests() > 0;
            });
    assertThat(next[0]).isLessThan(200);
  }

  /** Stops the station thread, and fills its queue as busy clients would. */
  private Semaphore overload(LiveNode node) {
    StationThread thread = node.node().parts().getBean(StationThread.class);
    Semaphore stopped = new Semaphore(0);
    Semaphore relief = new Semaphore(0);
    nodes.closedAfterwards(relief::release);
    thread.execute(
        () -> {
          stopped.release();
          relief.acquireUninterruptibly();
        });
    stopped.acquireUninterruptibly();
    while (thread.offer(Work.ADMIN, () -> {})) {}
    return relief;
  }

  private static double shed(LiveNode node, String what) {
    return node.metric("wayside_shed_total", "what=\"" + what + "\"");
  }
}
