package wayside.node;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import wayside.node.testing.Answered;
import wayside.node.testing.Barrier;
import wayside.node.testing.Bodies;
import wayside.node.testing.Crowd;
import wayside.node.testing.LiveNode;
import wayside.node.testing.NodeProcess;
import wayside.node.testing.Ranges;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;

/** Each node has a small heap, and ends if that runs out. */
@Tag("slow")
@Timeout(600)
class MemoryBoundsTest {
  private static final String HOUR = "Cache-Control: max-age=3600";
  private static final int MB = 1 << 20;

  @ParameterizedTest(name = "with a length: {0}, on the disk: {1}")
  @CsvSource({"true, false", "false, false", "true, true"})
  void threeGigabytesPassThroughASmallHeap(boolean withLength, boolean onDisk, @TempDir Path data)
      throws IOException {
    CRC32C sent = new CRC32C();
    Barrier firstByte = new Barrier();
    RawOrigin.Script huge =
        (request, out) -> {
          String framing =
              withLength ? "Content-Length: " + (3L << 30) : "Transfer-Encoding: chunked";
          out.sendHead("HTTP/1.1 200 OK", framing, HOUR, "ETag: \"1\"");
          byte[] block = Bodies.random(MB, 1).getBytes(ISO_8859_1);
          for (int i = 0; i < 3 * 1024; i++) {
            ByteBuffer.wrap(block).putInt(i);
            sent.update(block);
            out.send(withLength ? "" : "100000\r\n");
            out.send(block);
            out.send(withLength ? "" : "\r\n");
            firstByte.pass();
          }
          out.send(withLength ? "" : "0\r\n\r\n");
        };
    try (RawOrigin origin = RawOrigin.start(huge);
        NodeProcess node =
            NodeProcess.start("-Xmx128m", onDisk ? "-Ddata=" + data : "-Dcache=" + 32 * MB);
        RawClient client = node.connect()) {
      client.ask("GET", origin.url("/"));
      RawMessage head = client.readHead();
      firstByte.open();
      CRC32C received = new CRC32C();

      assertThat(
              client.copyBody(
                  head, new CheckedOutputStream(OutputStream.nullOutputStream(), received)))
          .isTrue();
      assertThat(received.getValue()).isEqualTo(sent.getValue());
      if (onDisk) {
        String blockNumber =
            client
                .get(origin.url("/"), "Range: bytes=%d-%d".formatted(3_000L * MB, 3_000L * MB + 3))
                .body();
        assertThat(ByteBuffer.wrap(blockNumber.getBytes(ISO_8859_1)).getInt()).isEqualTo(3_000);
        assertThat(origin.requests()).hasSize(1);
      }
    }
  }

  @Test
  void crowdThatAsksForWhatIsOnTheDiskDoesNotLoadItAllAtOnce(@TempDir Path data)
      throws IOException {
    String body = Bodies.random(500_000, 1);
    try (RawOrigin origin = RawOrigin.forgetful((request, out) -> out.respond(200, body, HOUR));
        NodeProcess node = NodeProcess.start("-Xmx128m", "-Ddata=" + data)) {
      List<RawClient> crowd = Stream.generate(node::connect).limit(400).toList();
      for (int i = 0; i < crowd.size(); i++) {
        Answered.byOrigin(crowd.get(i).get(origin.url("/" + i)), body);
      }

      for (int i = 0; i < crowd.size(); i++) {
        crowd.get(i).ask("GET", origin.url("/" + i));
      }

      for (RawClient client : crowd) {
        assertThat(client.read().body().equals(body)).isTrue();
        client.close();
      }
    }
  }

  @Test
  void emptyBodiesWithLongUrlsAreChargedWhatTheyCost() throws IOException {
    String path = "/" + "u".repeat(1_000);
    try (RawOrigin origin = RawOrigin.forgetful((request, out) -> out.respond(200, "", HOUR));
        NodeProcess node = NodeProcess.start("-Xmx128m", "-Dcache=" + 32 * MB)) {
      node.get(origin.url("/"));
      long before = node.liveBytes();

      Crowd.fetch(
          node, 200_000, i -> origin.url(path + i), (i, answer) -> Answered.byOrigin(answer, ""));

      assertThat(node.liveBytes() - before).isBetween(16L * MB, 44L * MB);
      Answered.locally(node.get(origin.url(path + 199_999)), "");
    }
  }

  /** With too little direct memory for it, the cache is on the heap. */
  @ParameterizedTest(name = "on hits: {0}, direct memory: {1}")
  @CsvSource({"false, 128m", "true, 128m", "true, 16m"})
  void clientsThatStallCannotHoldEvictedBodiesWithoutEnd(boolean onHits, String direct)
      throws IOException {
    String body = Bodies.random(14 * MB, 1);
    String etag = "ETag: \"1\"";
    try (RawOrigin origin =
            RawOrigin.start(
                Ranges.orElse(body, etag, (request, out) -> out.respond(200, body, HOUR, etag)));
        NodeProcess node =
            NodeProcess.start(
                "-Xmx128m", "-XX:MaxDirectMemorySize=" + direct, "-Dcache=" + 32 * MB)) {
      Map<RawClient, RawMessage> stalled = new LinkedHashMap<>();
      for (int i = 0; i < 20; i++) {
        RawClient client = node.connect();
        if (onHits) {
          client.get(origin.url("/" + i));
        }
        client.ask("GET", origin.url("/" + i));
        stalled.put(client, client.readHead());
        assertThat(node.get(origin.url("/" + i)).body().equals(body)).isTrue();
      }

      stalled.forEach(
          (client, head) -> {
            assertThat(client.readBody(head).body().equals(body)).isTrue();
            client.close();
          });
      // In a full cache, the policy may evict a piece of a newcomer before one that has had hits.
      LiveNode.soon()
          .until(() -> node.get(origin.url("/afterwards")).field("Cache-Status").contains("hit"));
    }
  }
}
