package wayside.node.uplink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import wayside.node.http.Url;
import wayside.node.testing.Answered;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawOrigin;

class LifetimesTest {
  private static final String RELOAD = "Cache-Control: max-age=0";

  @RegisterExtension final LiveNodes nodes = new LiveNodes();

  @ParameterizedTest
  @CsvSource({
    "*.mp4,                  http://a.test/x/y.mp4,           true",
    "*.mp4,                  http://a.test/y.MP4,             false",
    "*.mp4,                  http://a.test/account?x=.mp4,    false",
    "*.mp4,                  http://a.test/y.mp4?t=1,         false",
    "*.mp4?*,                http://a.test/y.mp4?t=1,         true",
    "*.mp4?*,                http://a.test/y.mp4,             true",
    "*.mp4?*,                http://a.test/account?x=.mp4?,   false",
    "/maps/*,                https://a.test:8443/maps/,       true",
    "/maps/*,                http://a.test/old/maps/1,        false",
    "/a*a,                   http://a.test/a,                 false",
    "/*ab*ba,                http://a.test/aba,               false",
    "/a.b,                   http://a.test/axb,               false",
    "HTTP://*.A.test:80/*,   http://www.a.test/x,             true",
    "http://*.a.test/*,      http://b.test/www.a.test/x,      false",
    "http://a.test/*,        https://a.test/x,                false",
    "*://a.test/*,           https://a.test/x,                true",
    "*://a.test/*,           http://a.test:81/x,              false",
  })
  void aStarStaysWithinItsPartOfTheUrl(String pattern, String url, boolean matches) {
    assertThat(Lifetimes.immutable(pattern).isImmutable(Url.parse(url))).isEqualTo(matches);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "a.test/*", "*.a.test/*", "ftp://a/*", "http://a.test", "/é", "/a b"})
  void aPatternThatCouldNeverMatchIsRefused(String pattern) {
    assertThatIllegalArgumentException().isThrownBy(() -> Lifetimes.immutable(pattern));
  }

  /** A matcher that backtracks would never end. */
  @Test
  void manyStarsCostLittle() {
    Url url = Url.parse("http://a.test/" + "a".repeat(16_000));
    assertThat(Lifetimes.immutable("*a".repeat(120) + "*b*").isImmutable(url)).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "/debian/pool/main/c/curl/curl_7.88.1-10%2bdeb12u5_arm64.deb, immutable",
    "/debian/pool/main/c/curl/curl_7.88.1.orig.tar.gz,            immutable",
    "/debian/dists/stable/main/binary-all/by-hash/SHA256/0a1b,    immutable",
    "/debian/dists/stable/InRelease,                              index",
    "/debian/dists/stable/main/i18n/Translation-en.xz,            index",
    "/flat/./Packages.gz,                                         index",
    "/download/editor_current_arm64.deb,                          other",
    "/pool/latest.deb,                                            other",
  })
  void theAptSetKnowsARepositorysFiles(String path, String kind) {
    Url url = Url.parse("http://a.test" + path);
    assertThat(Lifetimes.apt().isImmutable(url)).isEqualTo(kind.equals("immutable"));
    assertThat(Lifetimes.apt().lifetimeOf(url).map(Duration::isZero).orElse(null))
        .isEqualTo(kind.equals("other") ? null : kind.equals("index"));
  }

  @Test
  void rulesSetLifetimesInANodeAndLiftNoBan() {
    RawOrigin origin =
        nodes.origin(
            (request, out) -> {
              String asked = request.field("Wanted");
              String field = asked == null ? "Cache-Control: max-age=60" : asked;
              if (request.fields().has("If-None-Match")) {
                out.sendHead("HTTP/1.1 304 Not Modified", "ETag: \"1\"", field);
              } else {
                out.respond(200, "text", "ETag: \"1\"", field);
              }
            });
    Lifetimes rules = Lifetimes.apt().then(Lifetimes.of("*", Duration.ofDays(1)));
    LiveNode a = nodes.node("a", s -> s.lifetimes(rules));
    LiveNode b = nodes.node("b", s -> s.lifetimes(rules), a);
    String index = origin.url("/dists/stable/InRelease");
    String byHash = origin.url("/dists/stable/main/by-hash/SHA256/0a");
    String page = origin.url("/page");
    List.of(index, byHash, page).forEach(a::get);

    Answered.afterValidation(a.get(index), "text");
    Answered.byOrigin(b.get(index), "text");
    nodes.skip(Duration.ofHours(23));
    Answered.locally(a.get(page), "text");
    Answered.afterValidation(a.get(page, RELOAD), "text");
    Answered.locally(a.get(byHash, RELOAD), "text");
    Answered.byPeer(b.get(byHash, RELOAD), "text");
    Answered.locally(a.get(byHash, "Cache-Control: no-cache"), "text");

    List<String> bans =
        List.of(
            "Wanted: Cache-Control: private",
            "Wanted: Cache-Control: no-store",
            "Authorization: Basic YTpi");
    for (String ban : bans) {
      String url = origin.url("/pool/p_" + bans.indexOf(ban) + ".deb");
      Answered.byOrigin(a.get(url, ban), "text");
      assertThat(a.holds(url)).as(ban).isFalse();
      Answered.byOrigin(a.get(url, ban), "text");
    }
  }
}
