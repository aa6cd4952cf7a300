package wayside.node;

import static org.assertj.core.api.Assertions.assertThat;
import static wayside.node.testing.LiveNode.soon;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import wayside.node.disk.DiskTier;
import wayside.node.disk.Medium;
import wayside.node.disk.WallClock;
import wayside.node.http.Url;
import wayside.node.rules.HttpDate;
import wayside.node.store.CacheKey;
import wayside.node.testing.Answered;
import wayside.node.testing.Barrier;
import wayside.node.testing.Bodies;
import wayside.node.testing.LeakCheck;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.Ranges;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;
import wayside.node.testing.RawSocket;

@ExtendWith(LeakCheck.class)
class FailingDiskTest {
  private static final String HOUR = "Cache-Control: max-age=3600";
  private static final String ETAG = "ETag: \"1\"";
  private static final String BODY = Bodies.random(1 << 20, 1);

  @RegisterExtension final LiveNodes nodes = new LiveNodes();
  @TempDir Path data;

  private final AtomicLong roomBytes = new AtomicLong(Long.MAX_VALUE);
  private volatile Duration clockError = Duration.ZERO;
  private WallClock.Boot boot = WallClock.Boot.current();
  private volatile Runnable beforeWrite = () -> {};
  private RawOrigin origin;
  private LiveNode node;

  @BeforeEach
  void start() {
    origin = nodes.origin(Ranges.orElse(BODY, ETAG, FailingDiskTest::answer));
    restart();
  }

  @Test
  void documentsOutliveTheNodeAndGoToPeers() {
    store("/a");

    restart();

    Answered.byPeer(nodes.node("b", node).get(origin.url("/a")), BODY);
    Answered.locally(node.get(origin.url("/a")), BODY);
    assertThat(node.get(origin.url("/a"), "Range: bytes=700000-700009").body())
        .isEqualTo(BODY.substring(700_000, 700_010));
    assertThat(origin.requests()).hasSize(1);
  }

  /** The body is too large for memory, and so short that the disk writes it only at its commit. */
  @Test
  void purgeReachesADocumentThatASlowDiskHasYetToCommit() {
    String body = "x".repeat(60_000);
    String url = nodes.origin((request, out) -> out.respond(200, body, HOUR)).url("/");
    DiskTier disk = node.node().parts().getBean(DiskTier.class);
    disk.indexed().block();
    Barrier slowWrite = new Barrier();
    beforeWrite = slowWrite::pass;
    node.get(url);
    slowWrite.awaitArrival();

    try (RawClient client = node.connect()) {
      client.ask("DELETE", url);
      client.read();
    }
    slowWrite.open();
    disk.settled().block();

    Answered.byOrigin(node.get(url), body);
  }

  @Test
  void diskThatFillsCostsNoClientAnything() {
    store("/old");
    roomBytes.set(300_000);

    Answered.byOrigin(node.get(origin.url("/new")), BODY);

    Answered.locally(node.get(origin.url("/old")), BODY);
    JsonNode health = node.adminJson("/actuator/health");
    assertThat(health.get("status").asString()).isEqualTo("DEGRADED");
    assertThat(health.toString()).contains("No space left");

    roomBytes.set(Long.MAX_VALUE);
    soon().until(() -> node.adminJson("/actuator/health").get("status").asString().equals("UP"));
    store("/later");
    assertThat(node.adminJson("/actuator/health").get("status").asString()).isEqualTo("UP");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 30, 500_000})
  void fileCutShortIsFetchedAgain(int length) throws IOException {
    store("/torn");
    store("/sound");
    node.close();
    try (FileChannel file = FileChannel.open(fileOf("/torn"), StandardOpenOption.WRITE)) {
      file.truncate(length);
    }

    restart();

    Answered.byOrigin(node.get(origin.url("/torn")), BODY);
    Answered.locally(node.get(origin.url("/sound")), BODY);
  }

  @ParameterizedTest(name = "through a peer: {0}")
  @ValueSource(booleans = {false, true})
  void damageInMidBodyIsMadeGoodFromTheOrigin(boolean throughPeer) throws IOException {
    store("/a");
    restart();
    try (FileChannel file = FileChannel.open(fileOf("/a"), StandardOpenOption.WRITE)) {
      file.write(ByteBuffer.allocate(8), 600_000);
    }
    LiveNode asked = throughPeer ? nodes.node("b", node) : node;

    assertThat(asked.get(origin.url("/a")).body().equals(BODY)).isTrue();

    assertThat(origin.requests()).hasSize(2);
    assertThat(asked.get(origin.url("/a")).body().equals(BODY)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {-400, 400})
  void clockThatIsDaysOffAfterARebootCostsOnlyValidations(int days) {
    store("/a");
    store("/b");
    clockError = Duration.ofDays(days);
    boot = new WallClock.Boot(UUID.randomUUID(), Duration.ofSeconds(30));

    restart();

    awaitOnDisk(2);
    for (String target : List.of("/a", "/b")) {
      Answered.afterValidation(node.get(origin.url(target)), BODY);
      soon().until(() -> node.holds(origin.url(target)));
      assertYoungHit(target);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {-400, 400})
  void clockThatJumpsChangesNothing(int days) {
    store("/before");

    clockError = Duration.ofDays(days);

    store("/after");
    assertYoungHit("/before");
    assertYoungHit("/after");
  }

  private void assertYoungHit(String target) {
    RawMessage hit = node.get(origin.url(target));
    Answered.locally(hit, BODY);
    assertThat(Integer.parseInt(hit.field("Age"))).isBetween(0, 120);
  }

  private static void answer(RawMessage request, RawSocket out) {
    String date = "Date: " + HttpDate.format(Instant.now());
    if (request.fields().has("If-None-Match")) {
      out.sendHead("HTTP/1.1 304 Not Modified", ETAG, HOUR, date);
    } else {
      out.respond(200, BODY, ETAG, HOUR, date);
    }
  }

  private void store(String target) {
    Answered.byOrigin(node.get(origin.url(target)), BODY);
    soon().until(() -> Files.exists(fileOf(target)));
  }

  private void awaitOnDisk(int documents) {
    soon().until(() -> node.adminJson("/v1/status").at("/disk/documents").asInt() == documents);
  }

  private Path fileOf(String target) {
    String id = CacheKey.of(Url.parse(origin.url(target))).id().toString();
    return data.resolve("documents").resolve(id.substring(0, 2)).resolve(id + ".wayside");
  }

  private void restart() {
    if (node != null) {
      node.close();
    }
    WallClock.Boot current =
        boot.id().equals(WallClock.Boot.current().id()) ? WallClock.Boot.current() : boot;
    node =
        nodes.node(
            "a",
            settings -> {
              settings.medium = new SmallDisk();
              settings.wallClock =
                  uptime -> new WallClock(uptime, () -> Instant.now().plus(clockError), current);
              return settings.cacheBytes(100_000).disk(data, 1 << 30, 0);
            });
  }

  private final class SmallDisk implements Medium {
    @Override
    public void write(FileChannel file, long position, byte[] bytes) throws IOException {
      beforeWrite.run();
      if (roomBytes.addAndGet(-bytes.length) < 0) {
        throw new IOException("No space left on device");
      }
      Medium.super.write(file, position, bytes);
    }
  }
}
