package wayside.node.proxy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static wayside.node.testing.LiveNode.soon;

import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import wayside.node.http.Url;
import wayside.node.recipe.Recipes;
import wayside.node.store.CacheKey;
import wayside.node.testing.Answered;
import wayside.node.testing.FileOrigin;
import wayside.node.testing.LeakCheck;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;

@ExtendWith(LeakCheck.class)
class DigestCheckTest {
  private static final int LARGE = 2_500_000;
  private static final String HOUR = "Cache-Control: max-age=3600";
  private static final String OFFER =
      """
      {"type":"offer","items":[{"with_body":true,"access_ages_nanos":[],"header":\
      {"document":"%s","size_bytes":5,"fresh_for_nanos":600000000000,"hops":0}}]}
      """;

  @RegisterExtension final LiveNodes nodes = new LiveNodes();

  @ParameterizedTest
  @ValueSource(ints = {100, LARGE})
  void aWrongBodyIsNeverCompletedOrKeptAndTheRightOneIs(int size) throws Exception {
    String right = "r".repeat(size);
    FileOrigin file = new FileOrigin().serve("w" + right.substring(1), "\"same\"");
    String url = nodes.origin(file).url(blobOf(right));
    LiveNode a = node("a");
    LiveNode b = node("b", a);

    assertBrokenOff(a, url);
    assertThat(a.metric("wayside_digest_mismatches_total")).isPositive();
    soon().until(() -> a.adminJson("/v1/entries").get("entries").isEmpty());
    assertBrokenOff(b, url);
    soon().until(() -> b.adminJson("/v1/entries").get("entries").isEmpty());

    file.serve(right, "\"mended\"");
    assertThat(a.get(url, "Accept-Encoding: gzip").body()).isEqualTo(right);
    Answered.locally(a.get(url), right);
    assertThat(b.get(url).body()).isEqualTo(right);
  }

  @Test
  void noRangeEndsBeforeTheWholeIsKnownToMatch() throws Exception {
    String right = "r".repeat(LARGE);
    FileOrigin file = new FileOrigin().serve("w" + right.substring(1), "\"1\"");
    String url = nodes.origin(file).url(blobOf(right));
    LiveNode node = node("a");

    assertBrokenOff(node, url, "Range: bytes=2000000-");
    soon().until(() -> node.adminJson("/v1/entries").get("entries").isEmpty());

    file.serve(right, "\"2\"");
    long before = file.sentBytes();
    for (String range : List.of("2000000-", "0-499999", "1000000-1499999")) {
      RawMessage part = node.get(url, "Range: bytes=" + range);
      assertThat(part.status()).isEqualTo(206);
      assertThat(part.body()).isEqualTo(right.substring(0, 500_000));
    }
    assertThat(file.sentBytes() - before).isLessThan(LARGE * 21L / 20);
  }

  @Test
  void soItIsWithABodyThatHasNoLengthOrMayNotBeStored() throws Exception {
    RawOrigin origin =
        nodes.origin(
            (request, out) -> {
              String terms = request.target().contains("/a/") ? "no-store" : "max-age=60";
              out.sendHead(
                  "HTTP/1.1 200 OK", "Transfer-Encoding: chunked", "Cache-Control: " + terms);
              out.sendChunk("wrong");
              out.sendChunk("");
            });
    LiveNode node = node("a");

    assertBrokenOff(node, origin.url(blobOf("right")));
    assertBrokenOff(node, origin.url(blobOf("right").replace("/image/", "/a/")));
    assertThat(node.holds(origin.url(blobOf("right")))).isFalse();
    assertThat(node.get(origin.url(blobOf("wrong"))).body()).isEqualTo("wrong");
  }

  @Test
  void soItIsWithAnotherStatusOfSuccess() throws Exception {
    RawOrigin origin =
        nodes.origin((request, out) -> out.respond(203, "wrong", "Cache-Control: max-age=60"));
    LiveNode node = node("a");

    assertBrokenOff(node, origin.url(blobOf("right")));
    soon().until(() -> !node.holds(origin.url(blobOf("right"))));
  }

  @Test
  void aPeerWithNoRecipeCanPushTheRightBodyOnly() throws Exception {
    RawOrigin origin = nodes.origin(new FileOrigin().serve("right", "\"1\"", HOUR));
    String right = origin.url(blobOf("right"));
    String wrong = origin.url(blobOf("other"));
    LiveNode peer = nodes.node("b");
    LiveNode node = node("a", peer);

    for (String url : List.of(wrong, right)) {
      peer.get(url);
      soon().until(() -> peer.holds(url));
      String line = OFFER.formatted(CacheKey.of(Url.parse(url)).id());
      try (RawClient client = RawClient.to(node.node().peerAddress())) {
        client.ask("POST", "/v1/messages?from=b", "Content-Length: " + line.length());
        client.send(line);
        assertThat(client.read().status()).isEqualTo(204);
      }
    }

    soon().until(() -> node.holds(right) && !node.holds(wrong));
    soon().until(() -> node.metric("wayside_digest_mismatches_total") == 1);
  }

  private static void assertBrokenOff(LiveNode node, String url, String... fieldLines) {
    RawMessage response = node.get(url, fieldLines);
    assertThat(response.complete() && response.status() < 500).isFalse();
  }

  private static String blobOf(String body) throws Exception {
    byte[] hash = MessageDigest.getInstance("SHA-256").digest(body.getBytes(ISO_8859_1));
    return "/v2/image/blobs/sha256:" + HexFormat.of().formatHex(hash);
  }

  private LiveNode node(String id, LiveNode... peers) {
    return nodes.node(
        id, s -> s.cacheBytes(32 << 20).recipes(Recipes.builtIn("oci", List.of("*"))), peers);
  }
}
