package wayside.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import wayside.core.station.Keep;
import wayside.core.station.Miss;
import wayside.core.station.Passing;
import wayside.core.station.Scheme;
import wayside.core.store.Copy;
import wayside.core.store.DocumentId;
import wayside.node.http.Url;
import wayside.node.store.CacheKey;
import wayside.node.store.ChangeFeed;
import wayside.node.store.TierHoldings;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawOrigin;
import wayside.node.thread.StationThread;

/** What a scheme may have of a live node's store, beyond looking in it. */
class SchemesStoreTest {
  @RegisterExtension final LiveNodes nodes = new LiveNodes();

  private final RawOrigin origin =
      nodes.origin(
          (request, out) ->
              out.respond(200, "x".repeat(40_000), "Cache-Control: max-age=60", "ETag: \"1\""));

  @Test
  void spareCopyDisplacesNoOtherAndGivesWayFirst() {
    LiveNode near = nodes.node("near", s -> s.scheme("coop"));
    LiveNode node = nodes.node("a", s -> s.scheme("coop").cacheBytes(100_000).policy("lru"), near);
    near.get(origin.url("/spare"));

    ask(node, "/1", "/spare", "/2");
    assertThat(held(node, "/1", "/spare", "/2")).containsExactly("/1", "/2");

    ask(node, "/spare");
    assertThat(held(node, "/1", "/spare", "/2")).containsExactly("/1", "/2");
  }

  /** GDSF gives up the largest of the documents that were used alike, and LRU the oldest. */
  @ParameterizedTest
  @CsvSource({"ccd, , /large", "ccd, gdsf, /small", "zone, , /small"})
  void policyIsThatOfTheSchemesPaperUnlessOneIsGiven(
      String scheme, String policy, String survivor) {
    RawOrigin sizes =
        nodes.origin(
            (request, out) ->
                out.respond(
                    200,
                    "x".repeat(request.target().equals("/large") ? 45_000 : 30_000),
                    "Cache-Control: max-age=60"));
    LiveNode node =
        nodes.node(
            "a", s -> (policy == null ? s : s.policy(policy)).scheme(scheme).cacheBytes(100_000));

    Stream.of("/small", "/large", "/new").forEach(path -> node.get(sizes.url(path)));

    assertThat(Stream.of("/small", "/large").filter(path -> node.holds(sizes.url(path))))
        .containsExactly(survivor);
  }

  @Test
  void popularCopyIsRenewedWithNoClientWaiting() {
    int scale = 100;
    Experiment fast = new Experiment(scale, Duration.ZERO, null, 0, false, 1);
    long start = System.nanoTime();
    LiveNode node =
        nodes.node(
            "a",
            s ->
                s.scheme("fccs").experiment(fast).clock(() -> (System.nanoTime() - start) * scale));

    LiveNode.soon()
        .until(
            () -> {
              ask(node, "/");
              return origin.requests().size() > node.counts().originRequests();
            });
    assertThat(origin.requests()).last().matches(get -> "\"1\"".equals(get.field("If-None-Match")));
  }

  @Test
  void documentIsDroppedOnlyWhenNoTierHasIt(@TempDir Path folder) {
    LiveNode node =
        nodes.node("a", s -> s.cacheBytes(100_000).policy("lru").disk(folder, 16 << 20, 0));
    TierHoldings tiers = node.node().parts().getBean(TierHoldings.class);
    Set<DocumentId> stored = ConcurrentHashMap.newKeySet();
    Set<DocumentId> dropped = ConcurrentHashMap.newKeySet();
    var unused =
        new ChangeFeed(
            tiers,
            node.node().parts().getBean(StationThread.class),
            new Scheme() {
              @Override
              public void locate(Miss miss) {
                miss.giveUp();
              }

              @Override
              public Keep keeps(Passing passing) {
                return Keep.NO;
              }

              @Override
              public void stored(Copy copy) {
                stored.add(copy.id());
              }

              @Override
              public void dropped(DocumentId id) {
                dropped.add(id);
              }
            },
            (id, resource) -> {});

    ask(node, "/1");
    LiveNode.soon().until(() -> tiers.disk().holds(idOf("/1")));
    ask(node, "/2", "/3");
    LiveNode.soon().until(() -> stored.size() == 3);
    assertThat(tiers.memory().evictions()).isEqualTo(1);
    assertThat(dropped).isEmpty();

    try (RawClient client = node.connect()) {
      client.ask("DELETE", origin.url("/1"));
      client.read();
    }
    LiveNode.soon().until(() -> dropped.equals(Set.of(idOf("/1"))));
  }

  private void ask(LiveNode node, String... paths) {
    Stream.of(paths).forEach(path -> node.get(origin.url(path)));
  }

  private List<String> held(LiveNode node, String... paths) {
    return Stream.of(paths).filter(path -> node.holds(origin.url(path))).toList();
  }

  private DocumentId idOf(String path) {
    return CacheKey.of(Url.parse(origin.url(path))).id();
  }
}
