package wayside.node.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static wayside.node.testing.LiveNode.soon;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import wayside.node.keys.AdminToken;
import wayside.node.testing.Browser;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawOrigin;

/** The dashboard of real nodes in a real browser. Screenshots go to target/screenshots. */
@Tag("browser")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class DashboardTest {
  private static final String KILOBYTE = "x".repeat(1_024);
  private static final String POLLS =
      "performance.getEntriesByType('resource').filter(it => it.name.endsWith('/status')).length";

  @RegisterExtension final LiveNodes nodes = new LiveNodes();
  private final Browser browser = Browser.start();
  private RawOrigin origin;

  @BeforeEach
  void start() {
    origin =
        nodes.origin((request, out) -> out.respond(200, KILOBYTE, "Cache-Control: max-age=600"));
    browser.screen(1280, 1000, "light");
  }

  @AfterEach
  void leaveWithAQuietConsole() {
    browser.driver().get("about:blank");
    assertThat(browser.errors()).allMatch(error -> error.contains("net::ERR_CONNECTION"));
  }

  @AfterAll
  void quit() {
    browser.close();
  }

  /**
   * Alice walks east and Bob south-east. Both have reached middle.
   *
   * <pre>
   *        side
   *     west - middle - east
   * </pre>
   */
  @Test
  void mapShowsWhereClientsGoAndWhatEachNeighbourIsSent() throws IOException {
    LiveNode west = nodes.nodeAt("west", 0, 0);
    LiveNode side = nodes.nodeAt("side", 50, 87);
    LiveNode east = nodes.nodeAt("east", 200, 0);
    LiveNode middle = nodes.nodeAt("middle", 100, 0, west, side, east);
    walk("bob", side, middle);
    walk("alice", west, middle);

    browser.open(middle);

    browser.awaitText("#story", "alice came from west and is expected at east");
    assertThat(stations()).containsExactlyInAnyOrder("east AMC", "side NC", "west NC");
    assertThat(fillOf("east")).isNotEqualTo(fillOf("west"));
    assertThat(browser.find("[data-id=east]").getRect().x)
        .isGreaterThan(browser.find("[data-id=side]").getRect().x);
    assertThat(browser.find("[data-id=side]").getRect().y)
        .isLessThan(browser.find("[data-id=west]").getRect().y);
    assertThat(arrowOf("alice")).isZero();
    assertThat(arrowOf("bob")).isEqualTo(-300);
    browser.screenshot("desktop");

    browser.press(Keys.TAB, Keys.TAB, Keys.ARROW_DOWN);
    browser.awaitText("#story", "bob came from side");
    assertThat(stations()).doesNotContain("east AMC");

    east.get(origin.url("/alice"), "Wayside-Client: alice");
    west.close();
    browser.awaitText("#peers li:first-child", "west", "Down");
    assertThat(stations()).contains("west down");
    assertThat(browser.text("#peers-up")).isEqualTo("2 of 3");
    browser.awaitText("#forecasts", "100%");
    assertThat(browser.each("#clients input", "[it.value, it === document.activeElement]"))
        .containsExactly("bob,true");
  }

  @Test
  void aViewersNextSegmentsAreShownWhereTheyWait() throws IOException {
    String playlist =
        "#EXTM3U\n"
            + IntStream.range(0, 40)
                .mapToObj(n -> "#EXTINF:4,\n" + n + ".ts\n")
                .collect(Collectors.joining());
    RawOrigin films =
        nodes.origin(
            (request, out) ->
                out.respond(
                    200,
                    request.target().endsWith(".ts") ? KILOBYTE : playlist,
                    "Cache-Control: max-age=600"));
    LiveNode west = nodes.nodeAt("west", 0, 0);
    LiveNode east = nodes.nodeAt("east", 200, 0);
    LiveNode middle = nodes.nodeAt("middle", 100, 0, west, east);
    browser.open(middle);
    browser.awaitText("#state", "Live");
    assertThat(browser.find("#waiting").isDisplayed()).isFalse();

    List.of("/film.m3u8", "/0.ts")
        .forEach(path -> west.get(films.url(path), "Wayside-Client: alice"));
    soon().until(() -> west.adminJson("/v1/clients/alice").get("upcoming_documents").asInt() > 0);
    middle.get(films.url("/1.ts"), "Wayside-Client: alice");

    browser.awaitText("#waiting", "of its next 38 documents", "east");
    soon()
        .until(
            () -> browser.text("#waiting-rows"),
            rows -> rows.matches(".*east \\S+% ([1-9]\\d*) of \\d+ \\1.KB.*"));
    assertThat(browser.text("#waiting-rows")).doesNotContain("west");
    browser.screenshot("waiting");
  }

  @Test
  void figuresStartEmptyFollowTheTrafficAndAreMarkedWhileTheNodeIsGone() {
    LiveNode other = nodes.node("other");
    LiveNode node = nodes.node("a", other);
    browser.open(node);
    browser.awaitText("main", "No requests yet", "None in the last 5 minutes", "Nothing is stored");
    assertThat(browser.text("main")).doesNotContain("%", "NaN", "undefined", "null");

    other.get(origin.url("/theirs"));
    List.of("/theirs", "/ours", "/ours", "/ours").forEach(path -> node.get(origin.url(path)));
    node.admin("PUT", "/v1/offline", "{\"mode\":\"on\"}");
    browser.awaitText("#notices", "Offline mode is on");
    assertThat(browser.text("#sources"))
        .isEqualTo("This node 2 50% 2 KB 50% Peers 1 25% 1 KB 25% Origins 1 25% 1 KB 25%");
    assertThat(browser.text("#hit-ratio, #saved")).isEqualTo("75% 3 KB");
    assertThat(browser.each("#plot .local", "it.getBBox().height > 0")).containsExactly("true");

    InetSocketAddress admin = node.node().adminAddress();
    node.close();
    browser.awaitText("#contact", "cannot be reached", "The figures below are from");
    assertThat(browser.text("#state")).isEqualTo("No contact");

    InetSocketAddress any = new InetSocketAddress(admin.getAddress(), 0);
    nodes.node("a", settings -> settings.listen(any, any, admin));
    browser.awaitText("#state", "Live");
    assertThat(browser.text("#contact, #notices, #hit-ratio-note")).isEqualTo("No requests yet");
  }

  @Test
  void documentsAreSearchedAndPurgedByKeyboard() {
    LiveNode other = nodes.node("other");
    LiveNode node = nodes.node("a", other);
    String odd = origin.url("/notes/G++.pdf?a=1&b=%20");
    List.of(node, other).forEach(each -> each.get(odd));
    IntStream.range(0, 12).forEach(n -> node.get(origin.url("/videos/" + n)));
    browser.open(node);
    browser.awaitText("#found", "Page 1: 10 documents");
    browser.find("#next").sendKeys(Keys.ENTER);
    browser.awaitText("#found", "Page 2: 3 documents");

    search("g++", "1 document,");
    browser.press(Keys.TAB, Keys.TAB, Keys.ENTER);
    browser.awaitText("#confirm", odd);
    browser.press(Keys.TAB, Keys.ENTER);
    browser.awaitText("#store", "Purged 1 document here. 1 peer confirmed", "No stored URL");
    soon().until(() -> !node.holds(odd) && !other.holds(odd));

    search(origin.url("/videos/1"), "3 documents");
    browser.press(Keys.TAB, Keys.TAB, Keys.ENTER);
    browser.awaitText("#confirm", "starts with " + origin.url("/videos/1"));
    browser.press(Keys.ESCAPE);
    browser.press(Keys.ENTER, Keys.TAB, Keys.ENTER);
    browser.awaitText("#store", "Purged 3 documents here", "No stored URL");

    search("", "9 documents");
    browser.press(Keys.TAB, Keys.TAB, Keys.ENTER);
    browser.awaitText("#confirm", "Every stored document");
    browser.press(Keys.ENTER); // The focus starts on Cancel.
    search("videos", "9 documents");
    assertThat(node.adminJson("/v1/entries").get("entries")).hasSize(9);
  }

  @Test
  void namesAndUrlsStayTextAndFitAPhoneUnderASchemeThatPredictsNothing() throws IOException {
    LiveNode node =
        nodes.node("a".repeat(64), settings -> settings.scheme("simple"), nodes.node("other"));
    String name = "<img src=x onerror=\"document.title='run'\">" + "W".repeat(200);
    String url = origin.url("/<script>document.title='run'</script>" + "w".repeat(2_000));
    node.get(url, "Wayside-Client: gpj.\u00e2\u0080\u00aeexe");
    node.get(url, "Wayside-Client: " + name);
    browser.screen(320, 2400, "dark");

    browser.open(node);

    browser.awaitText("#entries", url);
    assertThat(browser.each("#clients .name", "it.textContent"))
        .containsExactly(name, "gpj.\\u202eexe");
    assertThat(browser.text("#story")).contains(name, "simple does not predict");
    assertThat(browser.each("main img, main script, #map path, #legend div", "it")).isEmpty();
    assertThat(stations()).containsExactly("other");
    assertThat(browser.number("document.documentElement.scrollWidth")).isEqualTo(320);
    assertThat(browser.find("body").getCssValue("background-color")).contains("16, 21, 20");
    browser.screenshot("phone");
  }

  @Test
  void pollingRestsWhileThePageIsHiddenOrPaused() {
    browser.open(nodes.node("a"));
    browser.awaitText("#state", "Live");

    browser.driver().manage().window().minimize();
    soon().until(() -> browser.number("+document.hidden") == 1);
    assertPollingRests();
    browser.driver().manage().window().maximize();
    assertPollingGoesOn();

    browser.find("#pause").click();
    browser.awaitText("#state", "Paused");
    assertPollingRests();
    browser.find("#pause").click();
    assertPollingGoesOn();
  }

  @Test
  void tokenThatTheBrowserWasGivenServesTheWholePage(@TempDir Path folder) throws IOException {
    String secret = "0123456789abcdef";
    AdminToken token = AdminToken.read(Files.writeString(folder.resolve("token"), secret));
    LiveNode node = nodes.node("a", settings -> settings.adminToken(token));
    node.get(origin.url("/kept"));

    browser.driver().get(Browser.addressOf(node).replace("//", "//anyone:" + secret + "@"));

    browser.awaitText("#entries", origin.url("/kept"));
    browser.find("#entries button").click();
    browser.find("#confirm-yes").click();
    browser.awaitText("#store", "Purged 1 document here", "Nothing is stored");
  }

  @Test
  void stationsKeepTheirBearingsButNeverOverlap() {
    browser.open(nodes.node("a"));

    assertThat(geometry("spread([0, 90, null], 30)")).isEqualTo("0,90,225");
    assertThat(geometry("spread([null, null, null], 30)")).isEqualTo("0,120,240");
    assertThat(geometry("spread([355, 5, 180, 180], 30)")).isEqualTo("345,15,165,195");
    // At 60 degrees north, a degree of longitude is half as long as one of latitude.
    String across =
        "{x: 179.999, y: 60, geographic: true}, {x: -179.999, y: 60.001, geographic: true}";
    assertThat(geometry("offset(" + across + ")")).isEqualTo("157,45");
  }

  /** The numbers that a function of geometry.js returns, rounded. */
  private Object geometry(String call) {
    String script =
        "return import(location + 'dashboard/geometry.js')"
            + ".then(module => Object.values(module.%s).map(Math.round).join())";
    return browser.driver().executeScript(script.formatted(call));
  }

  private void assertPollingRests() {
    long[] polls = {-1};
    soon()
        .pollInterval(Duration.ofMillis(100))
        .during(Duration.ofMillis(2_500))
        .until(
            () -> {
              long before = polls[0];
              polls[0] = browser.number(POLLS);
              return polls[0] == before;
            });
  }

  private void assertPollingGoesOn() {
    long before = browser.number(POLLS);
    soon().until(() -> browser.number(POLLS) > before);
  }

  private void walk(String client, LiveNode from, LiveNode to) {
    from.get(origin.url("/" + client), "Wayside-Client: " + client);
    soon().until(() -> from.adminJson("/v1/clients/" + client).get("documents").asInt() == 1);
    to.get(origin.url("/" + client), "Wayside-Client: " + client);
    soon().until(() -> to.adminJson("/v1/clients/" + client).get("handoffs").asInt() == 1);
  }

  private void search(String text, String verdict) {
    browser.find("#sought").clear();
    browser.find("#sought").sendKeys(text, Keys.ENTER);
    browser.awaitText("#found", verdict);
  }

  private List<String> stations() {
    return browser.each(".station", "`${it.dataset.id} ${it.lastChild.textContent}`.trim()");
  }

  private String fillOf(String station) {
    return browser.each("[data-id=" + station + "] circle", "getComputedStyle(it).fill").get(0);
  }

  /** In degrees clockwise from east. */
  private int arrowOf(String client) {
    String angle = "Math.round(it.transform.baseVal[0].angle)";
    return Integer.parseInt(browser.each("[data-client=" + client + "] path", angle).get(0));
  }
}
