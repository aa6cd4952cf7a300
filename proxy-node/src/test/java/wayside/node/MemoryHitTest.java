package wayside.node;

import static org.assertj.core.api.Assertions.assertThat;
import static wayside.node.testing.LiveNode.soon;

import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import wayside.node.disk.DiskTier;
import wayside.node.http.Url;
import wayside.node.store.CacheKey;
import wayside.node.store.MemoryTier;
import wayside.node.store.MemoryTierHook;
import wayside.node.store.Tiers;
import wayside.node.testing.Answered;
import wayside.node.testing.Bodies;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;
import wayside.node.testing.RawSocket;

/** A hit in memory waits for no lock of either tier, and counts as use for the disk's policy. */
class MemoryHitTest {
  private static final String BODY = Bodies.random(10_000, 1);
  private static final String ETAG = "ETag: \"1\"";
  private static final int BUFFERED_HITS = 1024;

  @RegisterExtension final LiveNodes nodes = new LiveNodes();
  @TempDir Path data;

  private RawOrigin origin;
  private LiveNode node;
  private DiskTier disk;

  @BeforeEach
  void startOrigin() {
    origin = nodes.origin(MemoryHitTest::answer);
  }

  @ParameterizedTest
  @ValueSource(strings = {"memory", "disk"})
  void hitsAreServedWhileAnotherThreadHoldsATiersLocksAndThoseShedAreCounted(String tier) {
    start(1 << 20);
    store("/hot");
    store("/removed");
    Runnable hits = () -> hit("/hot", BUFFERED_HITS + 5);
    if (tier.equals("memory")) {
      MemoryTierHook.onChange(node.node().parts().getBean(MemoryTier.class), hits);
    } else {
      disk.onChange((id, resource) -> hits.run());
    }

    // The listener runs on this thread, under the lock of Tiers and every lock of its own tier.
    node.node().parts().getBean(Tiers.class).outdate(key("/removed"), 0);

    assertThat(node.metric("wayside_shed_total", "-use\""))
        .isEqualTo(tier.equals("memory") ? 5 : 0);
  }

  @Test
  void aDocumentThatIsHitOnlyInMemoryOutlastsColderOnesOnTheDisk() {
    start(1 << 20);
    store("/hot");
    store("/cold");
    hit("/hot", 2);

    churnTheDisk();

    assertThat(disk.holds(key("/hot").id())).isTrue();
    assertThat(disk.holds(key("/cold").id())).isFalse();
  }

  @Test
  void soDoesOneThatIsRevalidatedInMemory() {
    start(1 << 20);
    store("/no-cache");
    Answered.afterValidation(node.get(origin.url("/no-cache")), BODY);
    Answered.afterValidation(node.get(origin.url("/no-cache")), BODY);

    churnTheDisk();

    assertThat(disk.holds(key("/no-cache").id())).isTrue();
  }

  /** It takes two hits to leave the small queue of s3-fifo. */
  @Test
  void aHitFromTheDiskCountsOnce() {
    start(1000);
    store("/once");
    store("/twice");
    hit("/once", 1);
    hit("/twice", 2);

    churnTheDisk();

    assertThat(disk.holds(key("/once").id())).isFalse();
    assertThat(disk.holds(key("/twice").id())).isTrue();
  }

  private void start(long memoryBytes) {
    node = nodes.node("a", settings -> settings.cacheBytes(memoryBytes).disk(data, 130_000, 0));
    disk = node.node().parts().getBean(DiskTier.class);
    disk.indexed().block(Duration.ofSeconds(20));
  }

  private void churnTheDisk() {
    for (int i = 0; i < 25; i++) {
      store("/churn" + i);
    }
  }

  private void store(String target) {
    Answered.byOrigin(node.get(origin.url(target)), BODY);
    Tiers tiers = node.node().parts().getBean(Tiers.class);
    soon().until(() -> disk.holds(key(target).id()) && tiers.arriving(key(target).id()) == null);
  }

  private void hit(String target, int times) {
    try (RawClient client = node.connect()) {
      for (int i = 0; i < times; i++) {
        Answered.locally(client.get(origin.url(target)), BODY);
      }
    }
  }

  private CacheKey key(String target) {
    return CacheKey.of(Url.parse(origin.url(target)));
  }

  private static void answer(RawMessage request, RawSocket out) {
    String control =
        "Cache-Control: " + (request.target().equals("/no-cache") ? "no-cache" : "max-age=3600");
    if (request.fields().has("If-None-Match")) {
      out.sendHead("HTTP/1.1 304 Not Modified", ETAG, control);
    } else {
      out.respond(200, BODY, ETAG, control);
    }
  }
}
