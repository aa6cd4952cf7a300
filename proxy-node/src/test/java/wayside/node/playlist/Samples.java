package wayside.node.playlist;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import wayside.node.http.Url;

/** A playlist of each kind, and a short way to write what was read. */
final class Samples {
  static final Url URL = Url.parse("http://example.org/film/list?session=1");

  static final String MASTER =
      """
      #EXTM3U
      #EXT-X-MEDIA:TYPE=AUDIO,NAME="a,URI=no",GROUP-ID="a",URI="sound/en.m3u8"
      #EXT-X-MEDIA:TYPE=CLOSED-CAPTIONS,GROUP-ID="c",NAME="c",INSTREAM-ID="CC1"
      #EXT-X-STREAM-INF:BANDWIDTH=1280000,CODECS="avc1.4d401e,mp4a.40.2",AUDIO="a"
      low/v
      #EXT-X-I-FRAME-STREAM-INF:BANDWIDTH=86000,URI="frames.m3u8"
      #EXT-X-STREAM-INF:BANDWIDTH=65000
      sound/en.m3u8
      """;

  static final String MEDIA =
      """
      #EXTM3U
      #EXT-X-KEY:METHOD=AES-128,URI="key"
      #EXT-X-MAP:URI="all.mp4",BYTERANGE="700@0"
      #EXTINF:4.5,A title, with a comma
      #EXT-X-BYTERANGE:1000@700
      all.mp4
      #EXT-X-BYTERANGE:500
      #EXTINF:4,
      all.mp4
      # A comment
      #EXT-X-GAP
      #EXTINF:4,
      missing.mp4

      #EXT-X-MAP:URI="/ad/init"
      #EXTINF:2
      ../ad/é 1?x=a|b
      #EXTINF:1,
      //cdn.example.org:81/9f3c
      #EXT-X-ENDLIST
      """;

  static final String TEMPLATES =
      """
      <?xml version="1.0" encoding="utf-8"?>
      <MPD xmlns="urn:mpeg:dash:schema:mpd:2011" mediaPresentationDuration="PT0H0M15.0S">
        <BaseURL>media/</BaseURL>
        <Period>
          <AdaptationSet mimeType="video/mp4">
            <SegmentTemplate timescale="10" duration="40" startNumber="9"
                initialization="$RepresentationID$.mp4" media="$Bandwidth$/$Number%03d$0$$?a&amp;b"/>
            <Representation id="low" bandwidth="500"/>
            <Representation id="high" bandwidth="900">
              <BaseURL>http://cdn.example.org/</BaseURL>
              <SegmentTemplate startNumber="0"/>
            </Representation>
          </AdaptationSet>
        </Period>
        <Period start="PT10S">
          <AdaptationSet contentType="audio">
            <SegmentTemplate media="t$Time$" presentationTimeOffset="100" timescale="10">
              <SegmentTimeline>
                <S t="100" d="10" r="1"/><S d="5" r="-1"/><S t="130" d="15" r="-1"/>
              </SegmentTimeline>
            </SegmentTemplate>
            <Representation id="a" bandwidth="1"/>
          </AdaptationSet>
        </Period>
      </MPD>
      """;

  static final String LISTS =
      """
      <d:MPD xmlns:d="urn:mpeg:dash:schema:mpd:2011"><d:Period><d:AdaptationSet>
        <d:Representation id="1">
          <d:BaseURL>one.mp4</d:BaseURL>
          <d:SegmentList duration="2">
            <d:Initialization range="0-99"/>
            <d:SegmentURL mediaRange="100-199"/><d:SegmentURL media="two.mp4"/>
          </d:SegmentList>
        </d:Representation>
        <d:Representation id="2"><d:SegmentBase indexRange="0-9"/></d:Representation>
      </d:AdaptationSet></d:Period></d:MPD>
      """;

  static final String LIVE =
      """
      <MPD type="dynamic" availabilityStartTime="2030-01-01T01:00:00+01:00">
        <Period start="PT1M"><AdaptationSet><Representation>
          <SegmentTemplate media="$Number$.m4s" duration="2" presentationTimeOffset="50"/>
        </Representation></AdaptationSet></Period>
      </MPD>
      """;

  static final List<String> ALL = List.of(MASTER, MEDIA, TEMPLATES, LISTS, LIVE);

  private Samples() {}

  static Playlist read(String text) {
    return Playlist.read(URL, text.getBytes(StandardCharsets.UTF_8));
  }

  /** The first 100 segments, each as "location seconds init". */
  static List<String> lines(Track track, @Nullable Instant now) {
    List<String> lines = new ArrayList<>();
    for (Segment next = track.at(0);
        next != null && track.isAvailable(lines.size(), now) && lines.size() < 100;
        next = track.at(lines.size())) {
      lines.add(
          (text(next.media()) + " " + next.durationNanos() / 1e9 + " " + text(next.init())).trim());
    }
    return lines;
  }

  private static String text(@Nullable Location location) {
    if (location == null) {
      return "";
    }
    String url = location.url().toString().replace("http://example.org", "");
    return location.range() == null
        ? url
        : url + "[" + location.range().start() + "," + location.range().end() + ")";
  }
}
