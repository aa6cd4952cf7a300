package wayside.node.playlist;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static wayside.node.playlist.Samples.lines;
import static wayside.node.playlist.Samples.read;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import wayside.node.http.Url;

class PlaylistTest {
  @Test
  void aMasterPlaylistNamesItsRenditions() {
    assertThat(read(Samples.MASTER).renditions())
        .isEqualTo(Map.of(url("/film/low/v"), "video", url("/film/sound/en.m3u8"), "audio"));
  }

  @Test
  void aMediaPlaylistGivesRangesInitSectionsAndResolvedNames() {
    Track track = read(Samples.MEDIA).tracks().get(0);

    assertThat(lines(track, null))
        .containsExactly(
            "/film/all.mp4[700,1700) 4.5 /film/all.mp4[0,700)",
            "/film/all.mp4[1700,2200) 4.0 /film/all.mp4[0,700)",
            "/ad/%C3%A9%201?x=a|b 2.0 /ad/init",
            "http://cdn.example.org:81/9f3c 1.0 /ad/init");
    assertThat(track.indexOf(url("/film/all.mp4"), 1700)).isEqualTo(1);
    assertThat(track.indexOf(url("/film/all.mp4"), 0)).isEqualTo(-1);
  }

  @Test
  void templatesAreInheritedAndEndWithTheirPeriod() {
    List<Track> tracks = read(Samples.TEMPLATES).tracks();

    assertThat(tracks).extracting(Track::group).containsExactly("video", "video", "audio");
    assertThat(lines(tracks.get(0), null))
        .containsExactly(
            "/film/media/500/0090$?a&b 4.0 /film/media/low.mp4",
            "/film/media/500/0100$?a&b 4.0 /film/media/low.mp4",
            "/film/media/500/0110$?a&b 4.0 /film/media/low.mp4");
    assertThat(lines(tracks.get(1), null).get(0))
        .isEqualTo("http://cdn.example.org/900/0000$?a&b 4.0 http://cdn.example.org/high.mp4");
    assertThat(lines(tracks.get(2), null))
        .extracting(line -> line.replace("/film/media/", ""))
        .containsExactly("t100 1.0", "t110 1.0", "t120 0.5", "t125 0.5", "t130 1.5", "t145 1.5");
    assertThat(tracks.get(0).indexOf(url("/film/media/500/0100$?a&b"), 0)).isEqualTo(1);
    assertThat(tracks.get(2).indexOf(url("/film/media/t101"), 0)).isEqualTo(-1);
  }

  @Test
  void aSegmentListGivesRangesOfItsBaseUrl() {
    assertThat(read(Samples.LISTS).tracks())
        .extracting(track -> lines(track, null))
        .containsExactly(
            List.of(
                "/film/one.mp4[100,200) 2.0 /film/one.mp4[0,100)",
                "/film/two.mp4 2.0 /film/one.mp4[0,100)"));
  }

  @Test
  void aLiveSegmentExistsOnceItsEndHasPassed() {
    Track track = read(Samples.LIVE).tracks().get(0);

    assertThat(lines(track, Instant.parse("2030-01-01T00:01:05Z")))
        .containsExactly("/film/1.m4s 2.0", "/film/2.m4s 2.0");
    assertThat(lines(track, null)).isEmpty();
  }

  @Test
  void codingsAndLineEndsChangeNothing() throws IOException {
    for (String text : List.of(Samples.MEDIA, Samples.TEMPLATES)) {
      for (byte[] body :
          List.of(
              ("\uFEFF" + text.replace("\n", " \r\n")).getBytes(UTF_8),
              text.getBytes(UTF_16),
              gzip(text.getBytes(UTF_8)))) {
        assertThat(lines(Playlist.read(Samples.URL, body).tracks().get(0), null))
            .isEqualTo(lines(read(text).tracks().get(0), null));
      }
    }
  }

  @Test
  void whatIsMalformedOrTooLargeIsRefusedWithItsReason() throws IOException {
    String longBase = "<BaseURL>" + "a".repeat(4000) + "/</BaseURL><Period>";
    Map.of(
            "#EXTM3U\n#EXTINF:x,\na",
            "line 2: a duration",
            "#EXTM3U\n#EXTINF:1,\n#EXT-X-BYTERANGE:5\na",
            "line 4: a range has no offset",
            "#EXTM3U\n#EXTINF:1,\nfile:///a",
            "not HTTP",
            "#EXTM3U\n" + "#EXTINF:1,\na\n".repeat(100_000),
            "more than 3145728 bytes",
            "<!DOCTYPE MPD [<!ENTITY a 'b'>]><MPD>&a;</MPD>",
            "DTD",
            "<MPD>\n&a;</MPD>",
            "line 2: the XML is malformed",
            "<MPD>" + "<a>".repeat(10_000),
            "32 levels",
            "<MPD>" + "<a/>".repeat(100_000),
            "60000 elements",
            "<MPD>"
                + longBase
                + "<AdaptationSet><BaseURL/></AdaptationSet>".repeat(999)
                + "</Period></MPD>",
            "more than 3145728 bytes",
            "<html/>",
            "not MPD")
        .forEach(
            (text, reason) ->
                assertThatIllegalArgumentException()
                    .isThrownBy(() -> read(text))
                    .withMessageContaining(reason));
    byte[] bomb = gzip(new byte[4 * Playlist.MAX_BODY_BYTES]);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Playlist.read(Samples.URL, bomb))
        .withMessageContaining("longer than");
  }

  @Test
  void anEndlessTimelineTakesNoMoreRoomThanAShortOne() {
    Playlist endless = read(manifest("<S d='1' r='4000000000000000000'/>"));

    assertThat(endless.sizeBytes()).isEqualTo(read(manifest("<S d='1'/>")).sizeBytes());
    assertThat(endless.tracks().get(0).indexOf(url("/film/3000000000000000000"), 0))
        .isEqualTo(3_000_000_000_000_000_000L);
  }

  @Test
  void anyTimelineNamesTheSameSegmentsAsItsListWrittenOut() {
    Random random = new Random(1);
    for (int round = 0; round < 100; round++) {
      StringBuilder timeline = new StringBuilder();
      StringBuilder list = new StringBuilder("#EXTM3U\n");
      List<Url> urls = new ArrayList<>();
      long time = 0;
      for (int entries = 1 + random.nextInt(8); entries > 0; entries--) {
        int gap = random.nextInt(3);
        int duration = 1 + random.nextInt(20);
        int repeats = random.nextInt(5);
        time += gap;
        String start = gap == 0 ? "" : "t='" + time + "'";
        timeline.append("<S %s d='%d' r='%d'/>".formatted(start, duration, repeats));
        for (int i = 0; i <= repeats; i++, time += duration) {
          list.append("#EXTINF:%d,\n%d\n".formatted(duration, time));
          urls.add(url("/film/" + time));
        }
      }
      Track dash = read(manifest(timeline.toString())).tracks().get(0);
      Track hls = read(list.toString()).tracks().get(0);

      assertThat(lines(dash, null)).hasSameSizeAs(urls).isEqualTo(lines(hls, null));
      int index = random.nextInt(urls.size());
      assertThat(List.of(dash, hls)).allMatch(track -> track.indexOf(urls.get(index), 0) == index);
    }
  }

  @Test
  void anyDamagedPlaylistIsRefusedOrKeepsItsPromises() {
    Random random = new Random(2);
    for (int round = 0; round < 1000; round++) {
      byte[] edits = new byte[4 + 3 * random.nextInt(2)];
      random.nextBytes(edits);
      PlaylistFuzzer.fuzzerTestOneInput(edits);
    }
  }

  private static String manifest(String timeline) {
    return "<MPD><Period><AdaptationSet><Representation><SegmentTemplate media='$Time$'>"
        + ("<SegmentTimeline>" + timeline + "</SegmentTimeline>")
        + "</SegmentTemplate></Representation></AdaptationSet></Period></MPD>";
  }

  private static Url url(String target) {
    return Samples.URL.withTarget(target);
  }

  private static byte[] gzip(byte[] plain) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(plain);
    }
    return packed.toByteArray();
  }
}
