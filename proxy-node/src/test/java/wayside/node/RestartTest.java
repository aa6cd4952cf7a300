package wayside.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import wayside.node.testing.Answered;
import wayside.node.testing.Bodies;
import wayside.node.testing.Crowd;
import wayside.node.testing.NodeProcess;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;

@Tag("slow")
@Timeout(900)
class RestartTest {
  private static final String DAY = "Cache-Control: max-age=86400";
  private static final String ONLY_STORED = "Cache-Control: only-if-cached";
  private static final long PROMISE_NANOS = Duration.ofSeconds(5).toNanos();

  @TempDir Path data;

  /** Some URLs are written once, and some again and again with a new version each time. */
  @Test
  void tenKillsUnderWriteLoadGiveNoWrongByte() throws IOException {
    AtomicInteger versions = new AtomicInteger();
    Map<String, Long> fetchedAtNanos = new ConcurrentHashMap<>();
    Set<String> asked = ConcurrentHashMap.newKeySet();
    Random random = new Random(1);
    RawOrigin.Script changing =
        (request, out) -> {
          int version = versions.incrementAndGet();
          out.respond(200, body(request.target(), version), DAY, "ETag: \"" + version + '"');
        };
    int promised = 0;
    try (RawOrigin origin = RawOrigin.forgetful(changing)) {
      NodeProcess node = start();
      for (int round = 0; round < 10; round++) {
        String batch = "/" + round + "-";
        IntFunction<String> target = i -> i % 20 == 0 ? batch + i : "/again-" + i % 20;
        NodeProcess writing = node;
        AtomicInteger written = new AtomicInteger();
        CompletableFuture<Void> load =
            CompletableFuture.runAsync(
                () -> write(writing, origin, target, asked, fetchedAtNanos, written));
        // Every fifth life is long enough for the promise to cover what it began with.
        long busyNanos = round % 5 == 0 ? PROMISE_NANOS + 500_000_000 : 0;
        long began = System.nanoTime();
        int writes = 50 + random.nextInt(150);
        await()
            .atMost(Duration.ofMinutes(2))
            .pollInterval(Duration.ofMillis(5))
            .until(
                () ->
                    load.isDone()
                        || (written.get() > writes && System.nanoTime() - began > busyNanos));
        assertThat(load).isNotDone();
        long killedAtNanos = System.nanoTime();
        node.close();
        load.join();

        node = start();
        for (String each : asked) {
          RawMessage answer = node.get(origin.url(each), ONLY_STORED);
          Long at = fetchedAtNanos.get(each);
          if (answer.status() == 200) {
            assertIsAVersionOf(each, answer);
          }
          if (at != null && killedAtNanos - at > PROMISE_NANOS) {
            assertThat(answer.status()).as(each).isEqualTo(200);
            promised++;
          }
        }
        asked.removeIf(each -> each.startsWith(batch));
      }
      node.close();
    }
    assertThat(promised).isPositive();
  }

  @Test
  void restartWithManyDocumentsServesBeforeItsIndexAndFindsThemAll() throws IOException {
    int count = 100_000;
    try (RawOrigin origin =
        RawOrigin.forgetful((request, out) -> out.respond(200, request.target(), DAY))) {
      try (NodeProcess node = start()) {
        Crowd.fetch(
            node,
            count,
            i -> origin.url("/" + i),
            (i, answer) -> Answered.byOrigin(answer, "/" + i));
        awaitIndexed(node, count);
      }

      try (NodeProcess node = start()) {
        Answered.locally(node.get(origin.url("/99999")), "/99999");
        Crowd.fetch(
            node,
            count,
            i -> origin.url("/" + i),
            (i, answer) -> Answered.locally(answer, "/" + i));
        awaitIndexed(node, count);
      }
    }
  }

  private static void write(
      NodeProcess node,
      RawOrigin origin,
      IntFunction<String> target,
      Set<String> asked,
      Map<String, Long> fetchedAtNanos,
      AtomicInteger written) {
    try (RawClient client = node.connect()) {
      for (int i = 0; i < 1_000_000; i++) {
        String each = target.apply(i);
        asked.add(each);
        RawMessage answer = client.get(origin.url(each), "Cache-Control: no-cache");
        if (!answer.complete()) {
          return;
        }
        assertIsAVersionOf(each, answer);
        if (!each.startsWith("/again")) {
          fetchedAtNanos.put(each, System.nanoTime());
        }
        written.incrementAndGet();
      }
    } catch (UncheckedIOException killed) {
      // That is how the load ends.
    }
  }

  private static void assertIsAVersionOf(String target, RawMessage answer) {
    int version = Integer.parseInt(answer.field("ETag").replace("\"", ""));
    assertThat(answer.body().equals(body(target, version))).as(target).isTrue();
  }

  private static String body(String target, int version) {
    return target + Bodies.random(version % 7 * 100_000, version);
  }

  private static void awaitIndexed(NodeProcess node, int documents) {
    await()
        .atMost(Duration.ofMinutes(2))
        .untilAsserted(
            () -> assertThat(node.status().at("/disk/documents").asInt()).isEqualTo(documents));
  }

  private NodeProcess start() throws IOException {
    return NodeProcess.start("-Xmx192m", "-Ddata=" + data);
  }
}
