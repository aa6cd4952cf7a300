package wayside.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import wayside.core.scheme.Schemes;
import wayside.core.station.Tuning;
import wayside.node.testing.Bodies;
import wayside.node.testing.Line;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawMessage;
import wayside.node.testing.RawOrigin;

/** What any scheme must do on live nodes. */
class EverySchemeTest {
  private static final List<String> PATHS = List.of("/1", "/2", "/3");

  @RegisterExtension final LiveNodes nodes = new LiveNodes();

  private volatile int version = 1;
  private final RawOrigin origin =
      nodes.origin(
          (request, out) ->
              out.respond(
                  200,
                  bodyOf(request.target()),
                  "Cache-Control: max-age=60",
                  "Cache-Tag: news, " + request.target(),
                  "ETag: \"" + version + "\""));

  static List<String> schemes() {
    return Schemes.names();
  }

  @ParameterizedTest
  @MethodSource("schemes")
  void givesTheRightBytesObeysExpiryAndSurvivesAStoppedPeer(String scheme) {
    Line line =
        Line.start(nodes, s -> s.scheme(scheme).tuning(Tuning.STANDARD).tags(List.of("news")));

    askAll(line.a(), line.b(), line.g());
    nodes.skip(Duration.ofSeconds(30));
    int fetches = origin.requests().size();
    askAll(line.g(), line.a(), line.b());
    assertThat(origin.requests().size() - fetches).as("not all from the origin").isLessThan(9);

    for (LiveNode node : line.all()) {
      String reloaded = origin.url("/1?reloaded-at-" + node.id());
      node.get(reloaded, "Cache-Control: max-age=0");
      assertThat(node.holds(reloaded)).as("a reload is stored at " + node.id()).isTrue();
    }

    version = 2;
    nodes.skip(Duration.ofSeconds(61));
    askAll(line.a(), line.g(), line.b());

    line.a().close();
    askAll(line.b(), line.g());
    version = 3;
    nodes.skip(Duration.ofSeconds(61));
    askAll(line.g(), line.b());
  }

  private void askAll(LiveNode... askers) {
    for (LiveNode node : askers) {
      for (String path : PATHS) {
        RawMessage answer = node.get(origin.url(path), "Wayside-Client: at-" + node.id());
        String what = path + " at " + node.id() + ", " + answer.field("Cache-Status");
        assertThat(answer.status()).as(what).isEqualTo(200);
        assertThat(answer.body().equals(bodyOf(path))).as(what).isTrue();
      }
    }
  }

  /** From 1 KB to 100 KB, since some schemes go by size. */
  private String bodyOf(String path) {
    int number = PATHS.indexOf(path.replaceFirst("\\?.*", ""));
    return Bodies.random(1_000 * (int) Math.pow(10, number), 10 * version + number);
  }
}
