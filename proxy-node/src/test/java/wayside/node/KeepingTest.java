package wayside.node;

import static org.assertj.core.api.Assertions.assertThat;
import static wayside.node.testing.LiveNode.soon;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.util.FileSystemUtils;
import wayside.node.disk.DiskTier;
import wayside.node.disk.Medium;
import wayside.node.testing.Answered;
import wayside.node.testing.Barrier;
import wayside.node.testing.Bodies;
import wayside.node.testing.FileOrigin;
import wayside.node.testing.LeakCheck;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;
import wayside.node.testing.RawSocket;

/** What a node says that it has stored, it has: under a crowd, and when its disk is lost. */
@ExtendWith(LeakCheck.class)
class KeepingTest {
  private static final String HOUR = "Cache-Control: max-age=3600";
  private static final String ETAG = "ETag: \"1\"";
  private static final String MEGABYTE = Bodies.random(1 << 20, 1);
  private static final String MIDDLING = Bodies.random(900_000, 2);
  private static final String PIECED = Bodies.random(2_500_000, 3);

  @RegisterExtension final LiveNodes nodes = new LiveNodes();
  @TempDir Path data;
  private volatile boolean readOnly;

  /** Every other one is the first piece of a large file. */
  @Test
  @Tag("slow")
  void twoHundredDownloadsAtOnceAreAllHitsAfterARestart() {
    Crowd crowd = new Crowd(200, true);
    LiveNode node = start(this::withDisk);
    assertThat(crowd.fetchTogether(node)).allMatch(status -> status.contains("; stored"));
    assertThat(node.metric("wayside_shed_total", "disk-")).isZero();
    node.close();

    LiveNode again = start(this::withDisk);
    assertThat(IntStream.range(0, 200).mapToObj(n -> crowd.fetch(again, n)))
        .allMatch(status -> status.contains("; hit"));
    assertThat(crowd.origin.requests()).hasSize(200);
  }

  @Test
  void withNoDiskOnlyThoseThatAreSureOfRoomSayStored() {
    Crowd crowd = new Crowd(40, false);
    LiveNode node = start(settings -> settings.cacheBytes(48 << 20).bufferBytes(16 << 20));
    List<String> statuses = crowd.fetchTogether(node);

    assertThat(IntStream.range(0, 40).filter(n -> statuses.get(n).contains("; stored")))
        .isNotEmpty()
        .allMatch(n -> node.holds(crowd.origin.url("/" + n)));
  }

  @Test
  void memoryTakesOverFromADiskThatCannotBeWrittenUntilItCan() {
    RawOrigin origin = originOfTwoSizes();
    LiveNode node = start(this::withDisk);
    readOnly = true;
    Answered.byOrigin(node.get(origin.url("/first")), MIDDLING);
    soon().until(() -> health(node).contains("cannot write to the disk: Read-only file system"));

    assertStored(node, origin, "/fallback");
    assertThat(node.metric("wayside_shed_total", "disk-write")).isEqualTo(6);

    readOnly = false;
    soon().until(() -> !health(node).contains("DEGRADED"));
    assertStored(node, origin, "/later");
    assertOnDisk(node, origin, "/later");
  }

  @Test
  void aDeletedDataFolderIsNamedAndMadeAnew() throws IOException {
    RawOrigin origin = originOfTwoSizes();
    LiveNode node = start(this::withDisk);
    assertStored(node, origin, "/before");
    DiskTier disk = node.node().parts().getBean(DiskTier.class);
    disk.settled().block();
    // The node may make the folder anew while it is being deleted.
    soon().ignoreExceptions().until(() -> FileSystemUtils.deleteRecursively(data));

    assertStored(node, origin, "/after");
    soon().until(() -> health(node).contains(data + " was deleted"));
    Answered.byOrigin(node.get(origin.url("/before")), MIDDLING);
    assertThat(node.get(origin.url("/before/pieced")).body().equals(PIECED)).isTrue();
    nodes.skip(Duration.ofSeconds(10));
    assertThat(health(node)).doesNotContain("DEGRADED");
    assertOnDisk(node, origin, "/after");
  }

  private RawOrigin originOfTwoSizes() {
    FileOrigin pieced = new FileOrigin().serve(PIECED, "\"1\"", HOUR);
    return nodes.origin(
        (request, out) -> {
          if (request.target().endsWith("/pieced")) {
            pieced.answer(request, out);
          } else {
            out.respond(200, MIDDLING, ETAG, HOUR);
          }
        });
  }

  private static void assertStored(LiveNode node, RawOrigin origin, String target) {
    for (String path : List.of(target, target + "/pieced")) {
      assertThat(node.get(origin.url(path)).field("Cache-Status")).contains("; stored");
    }
    assertHits(node, origin, target);
  }

  private void assertOnDisk(LiveNode node, RawOrigin origin, String target) {
    node.close();
    assertHits(start(this::withDisk), origin, target);
  }

  private static void assertHits(LiveNode node, RawOrigin origin, String target) {
    int before = origin.requests().size();
    Answered.locally(node.get(origin.url(target)), MIDDLING);
    Answered.locally(node.get(origin.url(target + "/pieced")), PIECED);
    assertThat(origin.requests()).hasSize(before);
  }

  private static String health(LiveNode node) {
    return node.admin("/actuator/health").body();
  }

  private LiveNode start(UnaryOperator<NodeSettings> changes) {
    return nodes.node("a", changes);
  }

  private NodeSettings withDisk(NodeSettings settings) {
    settings.medium =
        new Medium() {
          @Override
          public void write(FileChannel file, long position, byte[] bytes) throws IOException {
            if (readOnly) {
              throw new IOException("Read-only file system");
            }
            Medium.super.write(file, position, bytes);
          }
        };
    return settings.disk(data, 1 << 30, 0);
  }

  /** Downloads of a megabyte, none of which gets past its first part until all have begun. */
  private final class Crowd {
    private static final int FIRST_BYTES = 300_000;

    final RawOrigin origin;
    private final int size;
    private final boolean withPieces;
    private final CountDownLatch begun;
    private final Barrier rest = new Barrier();

    Crowd(int size, boolean withPieces) {
      this.size = size;
      this.withPieces = withPieces;
      begun = new CountDownLatch(size);
      origin = nodes.origin(this::answer);
    }

    private void answer(RawMessage request, RawSocket out) {
      String length = "Content-Length: " + MEGABYTE.length();
      if (request.fields().has("Range")) {
        String range = "Content-Range: bytes 0-1048575/50000000";
        out.sendHead("HTTP/1.1 206 Partial Content", ETAG, HOUR, length, range);
      } else {
        out.sendHead("HTTP/1.1 200 OK", ETAG, HOUR, length);
      }
      out.send(MEGABYTE.substring(0, FIRST_BYTES));
      rest.pass();
      out.send(MEGABYTE.substring(FIRST_BYTES));
    }

    List<String> fetchTogether(LiveNode node) {
      List<CompletableFuture<String>> statuses =
          IntStream.range(0, size)
              .mapToObj(
                  n ->
                      CompletableFuture.supplyAsync(
                          () -> fetch(node, n), task -> new Thread(task).start()))
              .toList();
      soon().until(() -> begun.getCount() == 0);
      rest.open();
      return statuses.stream().map(CompletableFuture::join).toList();
    }

    String fetch(LiveNode node, int n) {
      String[] range =
          withPieces && n % 2 == 1 ? new String[] {"Range: bytes=0-1048575"} : new String[0];
      try (RawClient client = node.connect()) {
        client.ask("GET", origin.url("/" + n), range);
        RawMessage head = client.readHead();
        begun.countDown();
        assertThat(client.readBytes(MEGABYTE.length()).equals(MEGABYTE)).isTrue();
        return head.field("Cache-Status");
      }
    }
  }
}
