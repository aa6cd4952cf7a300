package wayside.node.peer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static wayside.node.testing.LiveNode.soon;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.MatchResult;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import wayside.core.message.Header;
import wayside.core.message.Message;
import wayside.core.message.Offer;
import wayside.core.store.DocumentId;
import wayside.node.http.Url;
import wayside.node.metrics.Counts;
import wayside.node.store.CacheKey;
import wayside.node.testing.Answered;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;
import wayside.node.testing.RawSocket;

/** A node, and a scripted neighbour {@code x} that does not keep to the rules. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class BadPeerTest {
  private static final String GREETING =
      "{\"profile\":{\"id\":\"x\"},\"instance\":\"1\",\"port\":1}";
  private static final String MESSAGES = "/v1/messages?from=x";
  private static final Map<Class<?>, String> TARGETS =
      Map.of(
          Message.class, MESSAGES,
          Greeting.class, "/v1/greetings",
          CopyListing.class, "/v1/copies?from=x",
          PurgeNotice[].class, "/v1/purges?from=x");
  private static final List<String> ODD_VALUES =
      List.of(
          "", "null", "-1", "1e999", "9223372036854775807", "[]", "{}", "\"\"", "\"a \\u0001\"");

  private final LiveNodes nodes = new LiveNodes();
  private final RawOrigin origin = nodes.origin((request, out) -> out.respond(200, "original"));
  private final RawOrigin neighbour = nodes.origin(this::answerAsNeighbour);
  private final Map<String, String> framesById = new ConcurrentHashMap<>();
  private LiveNode node;

  @BeforeAll
  void start() {
    node = nodes.node("a", settings -> settings.peers(List.of(Url.parse(neighbour.url("/")))));
    soon().until(() -> post(MESSAGES, "").status() == 204);
  }

  @AfterAll
  void stop() {
    nodes.afterEach(null);
  }

  @Test
  void anyTokenMayBeWrongAndEachKindOfRefusalIsA400() {
    Map<String, Sample> byReason = new HashMap<>();
    for (Sample sample : Sample.ALL) {
      assertThat(sample.refusal()).isEmpty();
      for (MatchResult token : sample.tokens()) {
        for (String value : ODD_VALUES) {
          Sample odd = sample.with(token.start(), token.end(), value);
          odd.refusal()
              .filter(reason -> TARGETS.containsKey(odd.type()))
              .ifPresent(reason -> byReason.put(reason.replaceAll("[('`\\[].*", ""), odd));
        }
      }
    }

    assertThat(byReason).hasSizeGreaterThan(20);
    for (Sample odd : byReason.values()) {
      assertRefused(post(TARGETS.get(odd.type()), odd.json()), 400, "malformed JSON");
    }
  }

  @Test
  void whatIsTooLargeOrTooDeepIsRefusedHoweverItIsSent() {
    String large = "[" + " ".repeat(Protocol.MAX_JSON_BYTES) + "]";
    for (String target : TARGETS.values()) {
      assertRefused(post(target, large), 413, "the limit is");
      assertRefused(post(target, "{\"more\":" + "[".repeat(100_000)), 400, "malformed JSON");
      try (RawClient client = RawClient.to(node.node().peerAddress())) {
        client.ask("POST", target, "Transfer-Encoding: chunked");
        client.sendChunk(large); // The answer must not wait for an end.
        assertRefused(client.read(), 413, "the limit is");
      }
    }
  }

  @Test
  void aMessageMaySpanChunksAndTheLastNeedsNoLineEnd() {
    for (String last : List.of("{}", "{")) {
      try (RawClient client = RawClient.to(node.node().peerAddress())) {
        client.ask("POST", MESSAGES, "Transfer-Encoding: chunked");
        for (String chunk : List.of("{\"ty", "pe\":\"new\"}\r", "\n\n{}\n{", "}\n" + last)) {
          client.sendChunk(chunk);
        }
        client.send("0\r\n\r\n");
        assertThat(client.read().status()).isEqualTo(last.equals("{}") ? 204 : 400);
      }
    }
  }

  @Test
  void oddHeadGetsA4xx() {
    String document = "/v1/documents/" + "0".repeat(32);

    for (String query : List.of("trail=,", "trail=a" + ",a".repeat(64), "to=%", "to=%0a")) {
      assertThat(node.peerApi(document + "?" + query).status()).as(query).isEqualTo(400);
    }
    assertThat(node.peerApi(document + "?" + "x".repeat(9_000)).status()).isEqualTo(414);
    assertThat(node.peerApi(document, "Long: " + "x".repeat(9_000)).status()).isEqualTo(431);
    assertRefused(node.peerApi(document, "Host: rebound.test"), 403, "local name");
  }

  @Test
  void pushOfWhatMayBeSharedIsStoredWithoutItsCookie() {
    String url = origin.url("/good");

    push(url, label(url, 200, "Cache-Control: max-age=600~Set-Cookie: user=1"));

    soon().until(() -> node.holds(url));
    RawMessage hit = node.get(url);
    Answered.locally(hit, "pushed");
    assertThat(hit.field("Set-Cookie")).isNull();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          /private   | 200 | Cache-Control: max-age=600, private
          /no-store  | 200 | Cache-Control: max-age=600, no-store
          /stale     | 200 | Cache-Control: max-age=0~ETag: "1"
          /vary      | 200 | Cache-Control: max-age=600~Vary: *
          /cookie    | 200 | Set-Cookie: user=1~ETag: "1"
          /part      | 206 | Cache-Control: max-age=600
          /unchanged | 304 | Cache-Control: max-age=600
          /status    | 1200 | Cache-Control: max-age=600
          /name      | 200 | Cache-Control: max-age=600~Bad Name: 1
          /misnamed  | 200 | Cache-Control: max-age=600
          """)
  void pushOfAnythingElseIsNot(String path, int status, String fields) {
    String url = origin.url(path);
    long refusedBefore = refusedDocuments();

    push(url, label(url.replace("/misnamed", "/another"), status, fields));

    soon().until(() -> refusedDocuments() > refusedBefore);
    assertThat(node.adminJson("/v1/entries").toString()).doesNotContain(path, "/another");
  }

  private long refusedDocuments() {
    Counts counts = node.counts();
    return counts.falseHits() + counts.peerFailures();
  }

  private static Map<String, Object> label(String url, int status, String fields) {
    return Map.of(
        "url", url, "status", status, "reason", "", "fields", fields.split("~|: "), "length", 6);
  }

  private void push(String url, Map<String, Object> label) {
    DocumentId id = CacheKey.of(Url.parse(url)).id();
    framesById.put(
        id.toString(),
        frame(PeerJson.write(label)) + frame("pushed".getBytes(ISO_8859_1)) + frame(new byte[0]));
    Header header = new Header(id, 6, 600_000_000_000L, 0);
    byte[] offer = PeerJson.writeLine(new Offer(List.of(new Offer.Item(header, true, List.of()))));
    assertThat(post(MESSAGES, new String(offer, ISO_8859_1)).status()).isEqualTo(204);
  }

  private static String frame(byte[] payload) {
    return new String(Frames.frame(payload, 0, payload.length), ISO_8859_1);
  }

  private void answerAsNeighbour(RawMessage request, RawSocket out) {
    String id = request.target().replaceAll(".*/|\\?.*", "");
    out.respond(200, framesById.getOrDefault(id, GREETING));
  }

  private RawMessage post(String target, String body, String... fieldLines) {
    try (RawClient client = RawClient.to(node.node().peerAddress())) {
      String length = "\r\nContent-Length: " + body.length() + "\r\n\r\n";
      client.send(RawClient.request("POST", target, fieldLines).replace("\r\n\r\n", length) + body);
      return client.read();
    }
  }

  private static void assertRefused(RawMessage answer, int status, String reason) {
    assertThat(answer.body()).contains(reason);
    assertThat(answer.status()).isEqualTo(status);
  }
}
