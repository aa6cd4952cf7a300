package wayside.node.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import wayside.core.store.DocumentId;
import wayside.node.http.Fields;
import wayside.node.http.RequestHead;
import wayside.node.http.Url;
import wayside.node.rules.Vary;
import wayside.node.store.CacheKey;
import wayside.node.testing.Answered;
import wayside.node.testing.LiveNode;
import wayside.node.testing.RawMessage;

/** Habits of real origins that must cost no copy and no second download. */
class RealOriginsTest {
  private static final String MINUTE = "Cache-Control: max-age=60";
  private static final String STORED_ONLY = "Cache-Control: only-if-cached";
  private static final String BY_CODING = "Vary: Accept-Encoding";
  private static final String GZIP = "Accept-Encoding: gzip";
  private static final String TAG = "ETag: \"1\"";

  @RegisterExtension static final Site site = new Site();

  @Test
  void oneUncompressedCopyServesAllWhoAcceptIt() {
    site.willAnswer(200, "plain", MINUTE, BY_CODING);
    site.get(GZIP);

    Answered.locally(site.get(), "plain");
    for (String codings : List.of("", "identity", "br, gzip", "zstd;q=0", "*;q=0, identity")) {
      Answered.locally(site.get("Accept-Encoding: " + codings), "plain");
    }
    for (String codings : List.of("gzip, identity;q=0", "br, *;Q=0.0")) {
      assertThat(site.get("Accept-Encoding: " + codings, STORED_ONLY).status()).isEqualTo(504);
    }
  }

  @ParameterizedTest
  @CsvSource({"200, Content-Encoding: br", "404, A: b"})
  void whatWasCompressedUnaskedOrIsAnErrorIsNotForOtherCodings(int status, String field) {
    site.willAnswer(status, "odd", MINUTE, BY_CODING, field);
    site.get();
    site.willAnswer(200, "packed", MINUTE, BY_CODING, "Content-Encoding: gzip");

    Answered.byOrigin(site.get(GZIP), "packed");
    Answered.locally(site.get(GZIP), "packed");
    assertThat(site.get().body()).isEqualTo("odd");
  }

  @Test
  void typesMayComeInAnyOrderButNotWithOtherWeights() {
    site.willAnswer(200, "one", MINUTE, "Vary: Accept");
    site.get("Accept: c/c, a/a, b/b;q=0.5");

    Answered.locally(site.get("Accept: b/b;q=0.5", "Accept: a/a,c/c"), "one");
    assertThat(site.get("Accept: a/a;q=0.5, b/b, c/c", STORED_ONLY).status()).isEqualTo(504);
  }

  @Test
  void peersShareVariantsUnderEveryKeyFreshOrStale() {
    site.willAnswer(200, "plain", MINUTE, BY_CODING);
    site.get(GZIP);
    site.willAnswer(200, "packed", MINUTE, BY_CODING, "Content-Encoding: gzip");
    site.send("GET", site.path() + "/packed", GZIP);
    site.willAnswer(200, "old", "Cache-Control: max-age=1", BY_CODING);
    site.send("GET", site.path() + "/old", GZIP);
    site.skip(2);

    try (LiveNode peer = site.forwardProxy()) {
      Answered.byPeer(peer.get(site.url(), "Accept-Encoding: br"), "plain");
      Answered.locally(peer.get(site.url(), "Accept-Encoding: zstd"), "plain");
      Answered.byPeer(peer.get(site.url() + "/packed", GZIP), "packed");
      site.willAnswer(503, "busy");
      assertThat(peer.get(site.url() + "/old", "Accept-Encoding: br").body()).isEqualTo("old");
    }
  }

  @Test
  void aVariantThatTheReleaseStoredIsLookedForFirst() {
    Url url = Url.parse("http://example.org/");
    Fields fields = Fields.of("Accept", "b/b, a/a", "Accept-Encoding", "gzip");
    Vary vary = Vary.ofNames(List.of("accept", "accept-encoding"));

    assertThat(CacheKey.of(url).variants(new RequestHead("GET", url, fields), vary).get(0).id())
        .isEqualTo(DocumentId.of(url + "\naccept=7:b/b,a/a;accept-encoding=4:gzip;"));
  }

  @Test
  void missingPiecesOfAnUncompressedCopyAreAskedForUncompressed() {
    site.willAnswer(206, "01", MINUTE, TAG, BY_CODING, "Content-Range: bytes 0-1/4");
    site.get("Range: bytes=0-1");
    site.willAnswer(206, "0123", MINUTE, TAG, BY_CODING, "Content-Range: bytes 0-3/4");

    assertThat(site.get(GZIP).body()).isEqualTo("0123");
    assertThat(site.asked().field("Accept-Encoding")).isEqualTo("identity");
  }

  @Test
  void anOlderPeerFindsTheVariantByTheFieldsAsTheyWereSent() {
    site.willAnswer(200, "plain", MINUTE, BY_CODING);
    site.get(GZIP);

    Url url = Url.parse(site.url());
    RequestHead asked = new RequestHead("GET", url, Fields.of("Accept-Encoding", "gzip"));
    CacheKey key = CacheKey.of(url).variant(asked, Vary.ofNames(List.of("accept-encoding")));
    assertThat(site.node().peerApi("/v1/documents/" + key.id()).body()).contains("plain");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Vary: Accept-Encoding, Accept | Vary: Accept-Encoding",
        "Vary: Accept | Vary: Accept, Accept-Encoding",
        "A: b | Vary: Accept-Encoding",
        "ETag: W/\"1\" | ETag: \"1\"",
        "ETag: \"1-gzip\" | ETag: \"1\"",
        "ETag: \"1\" | ETag: W/\"1-br\"",
        "A: b | ETag: \"new\"",
        "A: b | Content-Length: 0",
        "A: b | Content-Encoding: gzip",
        "A: b | Content-Type: text/html"
      })
  void a304ThatDiffersALittleRenewsTheCopy(String stored, String update) {
    site.store(
        "one",
        MINUTE,
        stored,
        "Content-Type: image/png",
        "Last-Modified: Mon, 06 Jan 2020 00:00:00 GMT");
    site.skip(60);
    site.willSendHead(304, update);

    Answered.afterValidation(site.get(), "one");
    RawMessage hit = site.get();
    Answered.locally(hit, "one");
    assertThat(hit.field("Content-Type")).isEqualTo("image/png");
    assertThat(hit.field("Content-Encoding")).isNull();
  }

  @Test
  void a304ThatVariesByMoreLeavesTheCopyToBeConfirmedForEachRequest() {
    site.store("one", MINUTE, TAG);
    site.skip(60);
    for (String origin : List.of("Origin: a", "Origin: b")) {
      site.willSendHead(304, TAG, "Vary: Origin");
      Answered.afterValidation(site.get(origin), "one");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {429, 502, 503, 504})
  void aStaleCopyStandsInForAnOriginThatIsUnavailable(int status) {
    site.store("one", MINUTE, TAG);
    site.skip(100);
    site.willAnswer(status, "busy", MINUTE);
    RawMessage stale = site.get();
    assertThat(stale.body()).isEqualTo("one");
    assertThat(stale.field("Cache-Status")).contains("fwd-status=" + status, "ttl=-", "offline");

    site.willAnswer(status, "busy");
    assertThat(site.get("Cache-Control: no-cache").status()).isEqualTo(status);
    site.willSendHead(304, TAG);
    Answered.afterValidation(site.get(), "one");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Content-Type: text/plain", "A: b"})
  void aPageThatABrowserAsksForReplacesPlainText(String type) {
    site.store("Back soon", MINUTE, TAG, type);
    site.skip(60);
    site.willAnswer(200, "page", MINUTE, "Content-Type: text/html");

    Answered.byOrigin(site.get("Accept: text/html,*/*;q=0.8"), "page");
    Answered.locally(site.get(), "page");
  }

  @ParameterizedTest
  @CsvSource({
    "302, Cache-Control: max-age=60",
    "307, Cache-Control: no-store",
    "303, A: b",
    "200, Cache-Control: max-age=60",
    "200, Cache-Control: no-store"
  })
  void aFileIsNotLostToATemporaryRedirectOrAPage(int status, String field) {
    site.store("one", MINUTE, TAG, "Content-Type: image/png");
    for (String method : List.of("GET", "HEAD")) {
      site.willAnswer(
          status, "", field, "Location: /login", "Content-Type: text/html", "Connection: close");
      assertThat(site.send(method, site.path(), "Cache-Control: no-cache").status())
          .isEqualTo(status);
      Answered.locally(site.get(), "one");
    }
  }
}
