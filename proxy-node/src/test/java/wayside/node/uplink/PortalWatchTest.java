package wayside.node.uplink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import wayside.node.http.Body;
import wayside.node.http.Fields;
import wayside.node.http.RequestHead;
import wayside.node.http.Response;
import wayside.node.http.ResponseHead;
import wayside.node.http.Url;
import wayside.node.rules.Substitutes;

/** What is and is not a portal. In the tables, # stands for the number of the site. */
class PortalWatchTest implements PortalWatch.Copies {
  private static final String PAGE = "<html>One page for all</html>";

  private long nowNanos;
  private final PortalWatch watch = new PortalWatch(() -> nowNanos);
  private final List<String> retracted = new ArrayList<>();

  @BeforeEach
  void watchThis() {
    watch.protect(this);
  }

  @ParameterizedTest
  @CsvSource({
    "true, http://#.test/page#, " + PAGE,
    "true, http://#.test/same.deb, <html>Log in to get to #</html>",
    "false, http://#.test/mirror#/README.html, " + PAGE,
    "false, http://#.test/, " + PAGE,
    "false, http://#.test/page#, <html>As long as all: #</html>",
    "false, http://#.test/page#, OK",
    "false, http://#.test/page#, ''",
    "false, http://host#.one.test/page#, " + PAGE,
    "false, https://#.test/page#, " + PAGE,
    "false, http://192.168.0.#/page#, " + PAGE
  })
  void pages(boolean portal, String url, String body) {
    for (String site : List.of("1", "2", "3", "4", "5")) {
      page(url.replace("#", site), body.replace("#", site));
    }
    assertThat(watch.trouble() != null).isEqualTo(portal);
    assertThat(retracted).hasSize(portal ? 2 : 0);
  }

  @ParameterizedTest
  @CsvSource({
    "true, 3, http://#.test/a#.deb, http://portal.test/login?from=#",
    "true, 3, http://#.test/a#.deb, /login",
    "true, 8, http://#.test/, http://portal.test/login?from=#",
    "false, 7, http://#.test/app, https://sign-on.test/login?from=#",
    "false, 9, http://#.test/a.deb, http://mirror.test/a.deb",
    "false, 9, http://#.test/, https://#.test/"
  })
  void redirects(boolean portal, int sites, String url, String location) {
    for (int site = 1; site <= sites; site++) {
      Fields fields = Fields.of("Location", location.replace("#", "" + site));
      answer(url.replace("#", "" + site), 302, fields, Body.empty());
    }
    assertThat(watch.trouble() != null).isEqualTo(portal);
  }

  @Test
  void anOrdinaryAnswerBetweenThemShowsThatTheUplinkWorks() {
    for (int site = 1; site <= 5; site++) {
      assertThat(page("http://" + site + ".test/" + site, PAGE)).isFalse();
      answer("http://real.test/", 200, Fields.NONE, Body.empty());
    }
  }

  @Test
  void aPortalIsKnownAgainAtOnceButNotForEver() {
    List.of("http://1.test/1", "http://2.test/2", "http://3.test/3")
        .forEach(url -> page(url, PAGE));
    assertThat(page("http://4.test/4", PAGE.replace("One", "Own"))).isFalse();
    assertThat(watch.trouble()).isNull();
    assertThat(page("http://1.test/1", PAGE)).isTrue();

    nowNanos += Duration.ofMinutes(10).toNanos();
    assertThat(watch.trouble()).isNull();
    assertThat(page("http://1.test/1", PAGE)).isFalse();
  }

  @Override
  public ResponseHead headFor(RequestHead request) {
    return null;
  }

  @Override
  public Runnable retractionOf(RequestHead request, ResponseHead answer) {
    return () -> retracted.add(request.url().toString());
  }

  /** The body is still arriving, so the watch must read it to compare it. */
  private boolean page(String url, String text) {
    Body held = Body.of(text.getBytes(UTF_8));
    Fields fields = Fields.of("Content-Type", "text/html", "Content-Length", "" + held.length());
    return answer(url, 200, fields, new Body.Streamed(held.chunks(), held.length(), () -> {}));
  }

  private boolean answer(String url, int status, Fields fields, Body body) {
    RequestHead request = new RequestHead("GET", Url.parse(url), Fields.NONE);
    Response response = new Response(new ResponseHead(status, "", fields), body);
    return Substitutes.isFromPortal(watch.screen(request, request.url(), response).block().head());
  }
}
