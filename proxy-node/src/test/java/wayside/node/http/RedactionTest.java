package wayside.node.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import wayside.node.store.CacheKey;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;

class RedactionTest {
  @RegisterExtension final LiveNodes nodes = new LiveNodes();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "https://example.org/file?z=Hidden",
        "HTTPS://example.org?Hidden",
        "https://example.org/page#access=Hidden",
        "https://example.org/t/a1B2c3D4e5F6g7H8i9Hidden/file",
        "http://example.org/file?X-Amz-Signature=Hidden&v=1",
        "http://example.org/file?__token__=Hidden",
        "http://example.org/file?z=0a1b2c3d4e5Hidden",
        "http://example.org/file?st=e4Nc3idu-zkW_Hidden01w&e=1",
        "http://example.org/file?t=550e8400-e29b-41d4-a716-Hidden",
        "http://example.org/in?next=%2Ffile%3Fsig%3DHidden",
        "http://example.org/exp=1~hmac=Hidden/a.ts",
        "http://example.org/cart;jsessionid=Hidden",
        "/file?apiKey=Hidden",
        "/file/eyJhbGciOiJ.Hidden.x",
      })
  void aSecretIsLeftOutAndStillTellsUrlsApart(String url) {
    assertThat(Redaction.of(url))
        .doesNotContain("Hidden")
        .matches(".*\\?redacted=[0-9a-f]{16}")
        .isNotEqualTo(Redaction.of(url.replace("Hidden", "Hiddem")));
    assertThat(url).startsWith(Redaction.startOf(url));
    assertThat(Redaction.startOf(url)).doesNotContain("Hidden");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-",
        "https://example.org/file#private",
        "example.org:443",
        "/search?q=a+b&author=me&design=2&key=value&t=1700000000000000000",
        "http://example.org/a?page=2&since=2024-01-01T00:00:00Z&to=me@example.org",
        "https://example.org/v2/a/blobs/sha256:ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb4",
        "https://example.org/org/Model-3-8B-Instruct-GGUF/resolve/main/tokenizer.json",
      })
  void anOrdinaryUrlStaysAsItIs(String url) {
    assertThat(Redaction.of(url)).isEqualTo(url);
  }

  @Test
  void aPrivateCopyIsListedAsOneAndFoundAgain() {
    Url url = Url.parse("https://example.org/f?z=Hidden").asPrivate();
    assertThat(Redaction.listed(url)).endsWith("#private").doesNotContain("Hidden");
    assertThat(Redaction.resourceOf(Redaction.listed(url))).contains(CacheKey.of(url).resource());
  }

  @Test
  void aNodeKeepsNoTokenInSightAndPurgesFromItsListing(@TempDir Path folder) throws IOException {
    RawOrigin origin =
        nodes.origin((request, out) -> out.respond(200, "a", "Cache-Control: max-age=60"));
    Path log = folder.resolve("access.log");
    LiveNode node = nodes.node("a", s -> s.accessLog(log).disk(folder.resolve("data"), 1 << 26, 0));
    List<String> urls = List.of(origin.url("/f?token=Hidden1"), origin.url("/f?token=Hidden2"));
    urls.forEach(url -> node.get(url, "Referer: https://me:Hidden@example.org/?z=Hidden"));

    assertThat(node.admin("/v1/entries").body() + node.admin("/actuator/prometheus").body())
        .doesNotContain("Hidden");
    String listed =
        node.adminJson("/v1/entries?url=" + encoded(urls.get(0))).at("/entries/0/url").asString();
    assertThat(node.adminJson("/v1/entries?prefix=" + encoded(listed)).get("entries")).hasSize(1);
    node.admin("DELETE", "/v1/entries?url=" + encoded(listed), "");
    assertThat(urls).map(node::holds).containsExactly(false, true);
    node.admin("DELETE", "/v1/entries?prefix=" + encoded(urls.get(1)), "");
    assertThat(node.holds(urls.get(1))).isFalse();

    RawMessage malformed =
        node.admin("DELETE", "/v1/entries?url=http://example.org/|?token=Hidden", "");
    assertThat(malformed.status()).isEqualTo(400);
    assertThat(malformed.body()).doesNotContain("Hidden");

    node.close();
    assertThat(Files.readString(log)).contains("/f?redacted=").doesNotContain("Hidden");
    assertThat(Files.readString(folder.resolve("data/purges.jsonl")))
        .contains("/f?")
        .doesNotContain("Hidden");
  }

  private static String encoded(String text) {
    return URLEncoder.encode(text, UTF_8);
  }
}
