package wayside.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import wayside.core.station.Parameter;
import wayside.core.station.Tuning;
import wayside.node.recipe.Recipes;
import wayside.node.testing.Answered;
import wayside.node.testing.LiveNode;
import wayside.node.testing.LiveNodes;
import wayside.node.testing.RawOrigin;

/** A viewer's upcoming documents, from a playlist that passes through real nodes. */
class ViewerTest {
  private static final String FRESH = "Cache-Control: max-age=3600";
  private static final String ANN = "Wayside-Client: ann";
  private static final Tuning EAGER =
      LiveNodes.PATIENT.with(Parameter.AHEAD_BY, Parameter.AHEAD_BY.words().indexOf("hand-off"));

  @RegisterExtension final LiveNodes nodes = new LiveNodes();

  private static String playlist(String... names) {
    return "#EXTM3U\n#EXTINF:20,\n" + String.join("\n#EXTINF:20,\n", names) + "\n";
  }

  private static String opaque(int n) {
    return "/" + Integer.toHexString(n * 0x9e3779b1);
  }

  private RawOrigin serving(String playlist, String... playlistFields) {
    return nodes.origin(
        (request, out) -> {
          if (request.target().startsWith("/film")) {
            out.respond(200, playlist, playlistFields);
          } else {
            out.respond(200, request.target(), FRESH);
          }
        });
  }

  private static int upcomingAt(LiveNode node, String client) {
    String target = "/v1/clients/" + client;
    return node.admin(target).status() == 200
        ? node.adminJson(target).get("upcoming_documents").asInt()
        : -1;
  }

  @Test
  @Tag("slow")
  void aTripOutlastsTheHandedListThoughThePlaylistCannotBeStored() {
    String[] names = IntStream.range(0, 100).mapToObj(ViewerTest::opaque).toArray(String[]::new);
    RawOrigin origin = serving(playlist(names), "Cache-Control: no-store");
    LiveNode west = nodes.node("west", settings -> settings.scheme("adaptive").fetchAhead(false));
    LiveNode east = nodes.node("east", settings -> settings.scheme("adaptive").tuning(EAGER), west);

    west.get(origin.url("/film.m3u8"), ANN);
    LiveNode.soon()
        .until(() -> west.get(origin.url(names[0]), ANN).complete() && upcomingAt(west, "ann") > 0);
    assertThat(origin.requests()).hasSize(2);

    // No list reaches this far, and the name says nothing.
    LiveNode.soon()
        .until(
            () -> east.get(origin.url(names[89]), ANN).complete() && upcomingAt(east, "ann") == 10);
    LiveNode.soon().until(() -> east.holds(origin.url(names[90])));
    Answered.locally(east.get(origin.url(names[90]), ANN), names[90]);
    LiveNode.soon()
        .until(() -> east.metric("wayside_ahead_used_bytes_total") >= names[90].length());
  }

  @Test
  void aPlaylistGetsNoFetchThatItsClientCouldNotMakeAndAPrivateOneGetsNone() {
    RawOrigin forbidden = serving("");
    RawOrigin origin =
        serving(playlist("/a.ts", forbidden.url("/b.ts"), "/c.ts"), "Cache-Control: no-store");
    LiveNode node = nodes.node("a", settings -> settings.scheme("adaptive").tuning(EAGER));

    node.get(origin.url("/film.m3u8"), "Wayside-Client: bob", "Cookie: session=1");
    node.get(origin.url("/a.ts"), "Wayside-Client: bob");
    node.get(origin.url("/film.m3u8"), ANN);
    node.get(origin.url("/a.ts"), ANN);

    LiveNode.soon().until(() -> node.holds(origin.url("/c.ts")));
    assertThat(forbidden.connectionsAccepted()).isZero();
    assertThat(upcomingAt(node, "bob")).isZero();
  }

  @Test
  @Tag("slow")
  void anEndlessManifestGivesABoundedListAndAnEndlessBodyPassesUnread() {
    String endless =
        "<MPD><Period><AdaptationSet><Representation><SegmentTemplate media='$Number$.ts'"
            + " duration='1' timescale='1000000'/></Representation></AdaptationSet></Period></MPD>";
    String huge = playlist("a") + "#EXTINF:1,\nb\n".repeat(300_000);
    RawOrigin origin = serving(endless, FRESH);
    RawOrigin chunked =
        nodes.origin(
            (request, out) -> {
              out.sendHead("HTTP/1.1 200 OK", "Transfer-Encoding: chunked");
              out.sendChunk(huge);
              out.sendChunk("");
            });
    LiveNode node = nodes.node("a", settings -> settings.scheme("adaptive"));

    assertThat(node.get(chunked.url("/film.m3u8"), ANN).body().equals(huge)).isTrue();
    assertThat(node.metric("wayside_shed_total", "what=\"playlist\"")).isOne();

    node.get(origin.url("/film.mpd"), ANN);
    node.get(origin.url("/1.ts"), ANN);
    LiveNode.soon().until(() -> upcomingAt(node, "ann") == 128);
  }

  @ParameterizedTest
  @EnumSource(names = {"AHEAD_WASTE", "PUSH_RATE"})
  @Tag("slow")
  void aNodeThatIsToFetchNothingAheadFetchesNoPlaylistEither(Parameter zero) {
    RawOrigin origin =
        nodes.origin(
            (request, out) -> {
              if (request.fields().has("If-None-Match")) {
                out.sendHead("HTTP/1.1 304 Not Modified", "ETag: \"1\"");
              } else {
                out.respond(200, playlist("1.ts", "2.ts"), FRESH);
              }
            });
    LiveNode node = nodes.node("a", settings -> settings.tuning(LiveNodes.PATIENT.with(zero, 0)));

    assertThat(node.get(origin.url("/film.m3u8"), ANN, "If-None-Match: \"1\"").status())
        .isEqualTo(304);
    // Once the node has followed these, it has also dealt with the playlist that it did not see.
    IntStream.rangeClosed(1, 3).forEach(n -> node.get(origin.url("/s" + n + ".ts"), ANN));
    LiveNode.soon().until(() -> upcomingAt(node, "ann") > 0);

    assertThat(origin.requests()).hasSize(4);
  }

  @Test
  @Tag("slow")
  void aRequestWithCredentialsDoesNotMoveTheListOn() {
    RawOrigin origin = serving(playlist("a.ts", "b.ts", "c.ts", "d.ts", "e.ts"), FRESH);
    String yaml = "recipe: 1\nhosts: ['*']\nrules: [{paths: '/*.ts', lifetime: immutable}]";
    Recipes recipes = Recipes.parse("own.yaml", yaml);
    LiveNode node = nodes.node("a", settings -> settings.recipes(recipes).fetchAhead(false));

    node.get(origin.url("/film.m3u8"), ANN);
    node.get(origin.url("/a.ts"), ANN);
    node.get(origin.url("/d.ts"), ANN, "Authorization: Bearer t");
    // Requests are followed in order, so Bob's list comes after any change to Ann's.
    node.get(origin.url("/film.m3u8"), "Wayside-Client: bob");
    node.get(origin.url("/a.ts"), "Wayside-Client: bob");
    LiveNode.soon().until(() -> upcomingAt(node, "bob") > 0);

    assertThat(upcomingAt(node, "ann")).isEqualTo(4);
  }
}
