package wayside.node.ahead;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import wayside.core.message.ClientId;
import wayside.core.message.Upcoming;
import wayside.core.piece.DocumentVersion;
import wayside.core.piece.Extent;
import wayside.core.store.DocumentId;
import wayside.node.ahead.Follower.Listed;
import wayside.node.ahead.Follower.Source;
import wayside.node.ahead.KnownPlaylists.Arrival;
import wayside.node.http.Fields;
import wayside.node.http.Url;
import wayside.node.rules.Vary;
import wayside.node.store.CacheKey;

/** What a client is taken to need next. */
class SequencesTest {
  private static final String SERVER = "http://example.org/";
  private static final int MB = 1 << 20;

  private KnownPlaylists playlists = new KnownPlaylists(() -> {});
  private Follower client = new Follower(new ClientId("ann"));
  private MeshTrust trust = new MeshTrust(false, true);
  private boolean local;

  private static Url url(String name) {
    return Url.parse(name.contains("://") ? name : SERVER + name);
  }

  private static String segments(String prefix, int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> "#EXTINF:2,\n" + prefix + i + "\n")
        .collect(Collectors.joining());
  }

  private void passes(String name, String lines, boolean stored) {
    Arrival arrival = new Arrival(url(name), stored, false, null, 0);
    assertThat(playlists.learn(arrival, client.id, ("#EXTM3U\n" + lines).getBytes(UTF_8))).isTrue();
  }

  private void reads(String name, String lines) {
    passes(name, lines, true);
    client.uses(new Source(url(name), local, "", Fields.NONE));
  }

  private List<Upcoming> asks(String name, Extent extent, DocumentVersion version) {
    client.asked(
        new MediaRequest(
            url(name), extent, extent.start(), version, Fields.NONE, Vary.NONE, local, true),
        0);
    return new Sequences(client, playlists, trust, () -> 0).upcoming();
  }

  private List<Upcoming> asks(String name) {
    return asks(name, new Extent(0, 1000), null);
  }

  private List<String> after(String... names) {
    List<Upcoming> last = List.of();
    for (String name : names) {
      last = asks(name);
    }
    return last.stream()
        .map(next -> next.locator().lines().findFirst().orElseThrow().replace(SERVER, ""))
        .toList();
  }

  private void movesWith(List<Upcoming> list) {
    playlists = new KnownPlaylists(() -> {});
    client = new Follower(client.id);
    client.arrived(
        list.stream().map(next -> new Listed(Locator.parse(next.locator(), trust), next)).toList(),
        0,
        0);
  }

  private void readsFilm() {
    reads(
        "master",
        "#EXT-X-MEDIA:TYPE=AUDIO,URI=\"a\"\n#EXT-X-STREAM-INF:\nlow\n#EXT-X-STREAM-INF:\nhigh");
    List.of("a", "low", "high").forEach(name -> reads(name, segments(name, 5)));
  }

  @Test
  void soundAndPictureMakeOneListThatFollowsSeeksAndQualities() {
    readsFilm();

    assertThat(after("low2", "a2")).containsExactly("low3", "a3", "low4", "a4");
    assertThat(asks("a2"))
        .extracting(Upcoming::playNanos)
        .containsExactly(2_000_000_000L, 0L, 2_000_000_000L, 0L);
    assertThat(after("high3", "a3")).containsExactly("high4", "a4");
    assertThat(after("high0", "a0")).startsWith("high1", "a1").hasSize(8);
    assertThat(after("high4", "a4")).isEmpty();
  }

  @Test
  void aStreamThatIsNoLongerAskedForIsDropped() {
    reads("one", segments("x", 9));
    reads("two", segments("y", 9));

    assertThat(after("x0", "y1")).contains("x1");
    assertThat(after("y2", "y3", "y4")).containsExactly("y5", "y6", "y7", "y8");
  }

  @Test
  void aLivePlaylistGrowsAndANewInitSectionComesBeforeItsSegment() {
    reads("live", segments("s", 2));
    assertThat(after("s1")).isEmpty();

    reads("live", segments("s", 2) + "#EXT-X-MAP:URI=\"init\"\n" + segments("t", 2));
    assertThat(after("s1")).containsExactly("init", "t0", "t1");
  }

  @Test
  void theNextStationGoesOnFromTheListAndThenFromThePlaylist() {
    reads("film", segments("s", 1000));
    movesWith(asks("s0"));

    assertThat(client.sources()).extracting(Source::url).containsExactly(url("film"));
    assertThat(after("s126")).containsExactly("s127", "s128");
    passes("film", segments("s", 1000), true);
    assertThat(after("s127")).hasSize(Upcoming.MAX_LISTED).endsWith("s255");
  }

  @Test
  void theSoundThatWasBroughtStaysListedUntilItIsAskedFor() {
    readsFilm();
    asks("low1");
    movesWith(asks("a1"));

    assertThat(after("low2")).containsExactly("a2", "low3", "a3", "low4", "a4");
    assertThat(client.sources()).extracting(Source::url).contains(url("master"));
  }

  @Test
  void threeNumbersInARowMakeASeriesThatOutlastsAHandOff() {
    assertThat(after("v0-098-x1.ts", "v1-098-x1.ts", "v0-099-x1.ts", "v1-099-x1.ts")).isEmpty();
    assertThat(after("v0-100-x1.ts")).startsWith("v0-101-x1.ts").hasSize(8);

    movesWith(asks("v0-101-x1.ts"));
    assertThat(after("v0-102-x1.ts")).endsWith("v0-110-x1.ts").hasSize(8);
  }

  @Test
  void aDownloadNeedsItsLaterPiecesAndALoneRangeNeedsNone() {
    DocumentId id = CacheKey.of(url("file")).id();
    DocumentVersion version = new DocumentVersion(id, id, id, 4 * MB);

    assertThat(asks("file", new Extent(10, 20), version)).isEmpty();
    assertThat(asks("file", new Extent(20, 30), version)).hasSize(3);
    assertThat(asks("file", new Extent(MB + 7, 4 * MB), version))
        .extracting(Upcoming::document)
        .containsExactly(version.pieceId(2 * MB), version.pieceId(3 * MB));
  }

  @Test
  void aPlaylistSpeaksOnlyForItsOwnReaderAndLendsNoRightsElsewhere() {
    String lines = segments("s", 2) + segments("http://example.org:81/t", 1);
    local = true;
    passes("other", lines, true);
    assertThat(asks("s0")).isEmpty();

    reads("own", lines);
    assertThat(asks("s0"))
        .extracting(next -> next.locator().endsWith("\nlocal"))
        .containsExactly(true, false);

    client.uses(new Source(url("own"), false, "", Fields.NONE));
    assertThat(asks("s0")).hasSize(2).noneMatch(next -> next.locator().endsWith("\nlocal"));

    trust = new MeshTrust(true, false);
    assertThat(asks("s0")).isEmpty();
  }

  @Test
  void httpsAndWhatMayBeATokenAreToldOnlyToAKeyedMesh() {
    String lines = segments("s", 2) + segments("q?n=", 1) + segments("https://example.org/", 1);
    reads("public", lines);
    assertThat(after("s0")).containsExactly("s1", "q?n=0");

    reads("list?token=secret", lines);
    assertThat(after("s0")).containsExactly("s1");
    assertThat(asks("s0").get(0).locator()).doesNotContain("secret");

    reads("https://example.org/list", segments(SERVER + "plain", 2));
    assertThat(after("plain0")).doesNotContain("plain1");

    trust = new MeshTrust(true, true);
    assertThat(after("s0"))
        .containsSubsequence("s1", "q?n=0", "https://example.org/0")
        .contains("plain1");
  }

  @Test
  void longNamesShortenTheList() {
    reads("film", segments("x".repeat(1500), 500));

    assertThat(asks("x".repeat(1500) + 0).stream().mapToInt(next -> next.locator().length()).sum())
        .isBetween(30_000, 32 << 10);
  }
}
