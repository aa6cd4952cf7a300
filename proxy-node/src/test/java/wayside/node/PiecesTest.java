package wayside.node;

import static org.assertj.core.api.Assertions.assertThat;
import static wayside.node.testing.LiveNode.soon;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import wayside.node.testing.Answered;
import wayside.node.testing.Barrier;
import wayside.node.testing.Bodies;
import wayside.node.testing.FileOrigin;
import wayside.node.testing.FileOrigin.RangeSupport;
import wayside.node.testing.LeakCheck;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;

/** One node, and a file that is fetched in parts. */
@ExtendWith(LeakCheck.class)
class PiecesTest {
  private static final int MB = 1 << 20;
  private static final String HOUR = "Cache-Control: max-age=3600";
  private static final String BODY = Bodies.random(5 * MB + 123, 1);
  private static final String OTHER = Bodies.random(BODY.length(), 2);

  @RegisterExtension final LiveNodes nodes = new LiveNodes();
  @TempDir Path data;

  private final FileOrigin file = new FileOrigin().serve(BODY, "\"1\"", HOUR);
  private RawOrigin origin;
  private String url;
  private LiveNode node;

  @BeforeEach
  void start() {
    origin = nodes.origin(file);
    url = origin.url("/file");
    startNode(64 * MB);
  }

  @Test
  void rangesAreKeptAndEachGapIsOneRequest() {
    assertRange(1000, 2000);
    assertRange(3 * MB, 4 * MB);
    assertThat(range(1200, 1300).field("Cache-Status")).contains("; hit");
    assertThat(entry().get("size_bytes").asInt()).isEqualTo(BODY.length());
    assertThat(entry().get("held_bytes").asInt()).isBetween(MB + 1000, MB + 1100);

    RawMessage whole = node.get(url);

    assertThat(whole.body().equals(BODY)).isTrue();
    assertThat(whole.field("Cache-Status")).contains("fwd=partial");
    // The thousand bytes at the start are not worth splitting a request for.
    assertThat(origin.requests())
        .extracting(request -> request.field("Range"))
        .containsExactly(
            "bytes=1000-1999", "bytes=3145728-4194319", "bytes=0-3145743", "bytes=4194304-");
    Answered.locally(node.get(url), BODY);
    assertThat(node.metric("wayside_store_documents", "tier=\"disk\"")).isEqualTo(1);
    soon().until(() -> node.counts().localBytes() > BODY.length() + MB);
  }

  @Test
  void transferThatTheOriginBreaksOffGoesOnFromThere() {
    file.cutOnceAt(MB + 500_000);

    assertThat(node.get(url).body().equals(BODY)).isTrue();

    assertThat(file.sentBytes()).isEqualTo(BODY.length() + 16);
    Answered.locally(node.get(url), BODY);
  }

  @Test
  void bytesFlowBeforeTheirPieceIsCompleteAndOutliveTheirClient() {
    Barrier pause = file.pauseOnceAt(300_000);
    try (RawClient client = node.connect()) {
      client.ask("GET", url, "Range: bytes=0-");
      client.readHead();
      assertThat(client.readBytes(300_000)).isEqualTo(BODY.substring(0, 300_000));
      client.reset();
    }
    soon().until(() -> entry().get("held_bytes").asInt() == 300_000);
    pause.open();

    assertRange(0, 400_000);
    assertThat(origin.requests().get(1).field("Range")).startsWith("bytes=299984-");
  }

  @Test
  void piecesOutliveTheNodeAndA304() {
    assertRange(MB + 5, 3 * MB);
    node.close();
    startNode(64 * MB);
    assertThat(entry().get("held_bytes").asInt()).isEqualTo(2 * MB - 5);
    nodes.skip(Duration.ofHours(2));

    assertThat(range(MB + 5, 3 * MB).field("Cache-Status")).contains("fwd-status=304");

    assertRange(MB + 5, 3 * MB);
    assertThat(file.sentBytes()).isEqualTo(2 * MB - 5);
  }

  @Test
  void severalRangesAreOneMultipartResponse() {
    for (int round = 0; round < 2; round++) {
      RawMessage response = node.get(url, "Range: bytes=4000000-4000009, 10-19");

      assertThat(response.status()).isEqualTo(206);
      String boundary =
          response.field("Content-Type").replace("multipart/byteranges; boundary=", "");
      String part =
          "\r\n--%s\r\nContent-Type: application/octet-stream\r\nContent-Range: bytes %s/%d\r\n\r\n%s";
      assertThat(response.body())
          .isEqualTo(
              part.formatted(
                      boundary,
                      "4000000-4000009",
                      BODY.length(),
                      BODY.substring(4_000_000, 4_000_010))
                  + part.formatted(boundary, "10-19", BODY.length(), BODY.substring(10, 20))
                  + "\r\n--%s--\r\n".formatted(boundary));
      assertThat(origin.requests()).hasSize(2);
    }
  }

  @Test
  void changeAtTheOriginGivesTheNewVersionAndNoBrokenTransfer() {
    assertRange(0, MB);
    file.serve(OTHER, "\"2\"", HOUR);

    assertThat(node.get(url).body().equals(OTHER)).isTrue();
    Answered.locally(node.get(url), OTHER);
  }

  @Test
  void reusedValidatorNeverGivesAMixture() {
    assertRange(0, MB);
    file.serve(OTHER, "\"1\"", HOUR);

    assertThat(node.get(url).complete()).isFalse();
    assertThat(node.get(url).body().equals(OTHER)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"W/\"1\"", ""})
  void partWithNoStrongValidatorIsNotStored(String tag) {
    file.serve(BODY, tag.isEmpty() ? null : tag, HOUR);

    assertThat(range(0, 1000).field("Cache-Status")).contains("detail=partial");
    assertThat(node.adminJson("/v1/entries").get("entries")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"\"1\"", ""})
  void rangesFromAnOriginThatIgnoresThemAreOneDownload(String tag) {
    String large = BODY.repeat(3);
    file.serve(large, tag.isEmpty() ? null : tag, HOUR).ranges(RangeSupport.IGNORED);
    Barrier pause = file.pauseOnceAt(1000);
    int eighth = large.length() / 8;
    List<RawClient> clients = new ArrayList<>();
    List<RawMessage> heads = new ArrayList<>();
    for (int i = 0; i < 8; i++) {
      clients.add(nodes.closedAfterwards(node.connect()));
      clients
          .get(i)
          .ask("GET", url, "Range: bytes=%d-%d".formatted(i * eighth, (i + 1) * eighth - 1));
      // A request that comes between the storing of the head and the start of its run asks too.
      heads.add(clients.get(i).readHead());
    }
    pause.open();

    for (int i = 7; i >= 0; i--) {
      String part = clients.get(i).readBody(heads.get(i)).body();
      assertThat(part.equals(large.substring(i * eighth, (i + 1) * eighth))).isTrue();
    }
    assertThat(node.get(url).body().equals(large)).isTrue();
    assertThat(origin.requests()).hasSize(1);
  }

  @Test
  void partWhoseValidatorMayNotBeStoredIsNotStored() {
    file.serve(BODY, "\"1\"", "Cache-Control: max-age=3600, no-cache=\"ETag\"");

    assertRange(100, 1000);
    Answered.byOrigin(node.get(url), BODY);
  }

  @Test
  void gapThatIsSentForOneClientAloneIsNotStored() {
    assertRange(0, 1000);
    file.serve(BODY, "\"1\"", "Cache-Control: private");

    assertThat(node.get(url, "Authorization: Basic eDp5").body().equals(BODY)).isTrue();
    assertThat(entry().get("held_bytes").asInt()).isEqualTo(1000);
  }

  @Test
  void responseThatAPurgeOvertookIsNotStored() {
    Barrier beforeHead = new Barrier();
    url =
        nodes
            .origin(
                (request, out) -> {
                  beforeHead.pass();
                  file.answer(request, out);
                })
            .url("/file");
    try (RawClient client = node.connect()) {
      client.ask("GET", url);
      beforeHead.awaitArrival();
      node.admin("DELETE", "/v1/entries?url=" + url, "");
      beforeHead.open();
      assertThat(client.read().body().equals(BODY)).isTrue();
    }

    assertThat(node.adminJson("/v1/entries").get("entries")).isEmpty();
  }

  @Test
  void seekDoesNotWaitForADownloadFarBehindIt() {
    Barrier pause = file.pauseOnceAt(1000);
    try (RawClient first = node.connect()) {
      first.ask("GET", url, "Range: bytes=0-" + (BODY.length() - 1));
      first.readHead();

      assertRange(5 * MB, BODY.length());
    }
    pause.open();
  }

  @Test
  void newcomerGetsAStalledTransferMovingForAll() {
    Barrier pause = file.pauseOnceAt(1000);
    try (RawClient first = node.connect()) {
      first.ask("GET", url);
      first.readHead();
      first.readBytes(1000);
      nodes.skip(Duration.ofSeconds(11));

      assertThat(node.get(url).body().equals(BODY)).isTrue();
      assertThat(first.readBytes(BODY.length() - 1000).equals(BODY.substring(1000))).isTrue();
    }
    pause.open();
  }

  @Test
  void purgeCountsTheDocumentOnceAndLeavesNoPiece() {
    for (String selection : List.of("url=" + url, "all=true")) {
      node.get(url);
      entry();

      assertThat(node.admin("DELETE", "/v1/entries?" + selection, "").body())
          .contains("\"documents\" : 1,");
      assertThat(node.metric("wayside_store_used_bytes")).isZero();
    }
  }

  @Test
  void fileLargerThanTheDiskKeepsItsStart() {
    node.close();
    startNode(4 * MB);

    assertThat(node.get(url).body().equals(BODY)).isTrue();
    entry();

    assertRange(0, 2 * MB);
    assertThat(origin.requests()).hasSize(1);
  }

  @Test
  void fileThatCanNeverBeWholeMakesRoomForOneThatCan() {
    node.close();
    startNode(4 * MB);
    for (int i = 0; i < 3; i++) {
      node.get(url);
    }
    String smaller = BODY.substring(0, 3 * MB);
    file.serve(smaller, "\"2\"", HOUR);

    node.get(url + "?smaller");

    JsonNode entry = node.adminJson("/v1/entries?url=" + url + "?smaller").get("entries").get(0);
    assertThat(entry.get("held_bytes").asInt()).isEqualTo(smaller.length());
  }

  @Test
  void rangeThatEndsInAGapIsNoHit() {
    assertRange(0, MB);

    assertThat(range(0, 2 * MB).field("Cache-Status")).contains("fwd=partial");
  }

  @Test
  void offlineWhatIsHeldIsServedAndTheRestIsAnError() {
    assertRange(0, MB);
    origin.close();

    assertRange(0, MB);
    assertThat(range(2 * MB, 3 * MB).status()).isEqualTo(502);
    assertThat(node.get(url).status()).isEqualTo(502);
  }

  private void startNode(long diskBytes) {
    node = nodes.node("a", settings -> settings.disk(data, diskBytes, 0));
  }

  private JsonNode entry() {
    JsonNode entries = node.adminJson("/v1/entries").get("entries");
    assertThat(entries).hasSize(1);
    return entries.get(0);
  }

  private RawMessage range(int start, int end) {
    return node.get(url, "Range: bytes=" + start + "-" + (end - 1));
  }

  private void assertRange(int start, int end) {
    RawMessage response = range(start, end);
    assertThat(response.status()).isEqualTo(206);
    assertThat(response.body().equals(BODY.substring(start, end))).isTrue();
  }
}
