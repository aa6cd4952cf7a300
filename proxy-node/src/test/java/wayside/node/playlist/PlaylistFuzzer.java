package wayside.node.playlist;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import wayside.node.http.Url;

/** A Jazzer target: any body is refused, or gives bounded tracks of URLs that are safe to send. */
public final class PlaylistFuzzer {
  private static final List<String> WORDS =
      List.of(
          "0",
          "-1",
          "4611686018427387903",
          "9999999999999999999",
          "1e308",
          "NaN",
          "$Time$",
          "$Number%099d$",
          "$",
          "&#13;&#10;",
          "/../",
          "#",
          "@",
          "\"",
          "\n",
          "ftp://",
          "http://[");

  private PlaylistFuzzer() {}

  /** Random bytes are seldom a playlist, so the input also serves as a list of edits to one. */
  public static void fuzzerTestOneInput(byte[] input) {
    check(input);
    if (input.length > 0) {
      StringBuilder text =
          new StringBuilder(Samples.ALL.get((input[0] & 0xff) % Samples.ALL.size()));
      for (int i = 1; i + 2 < input.length && i < 24; i += 3) {
        int at = ((input[i] & 0xf) << 8 | (input[i + 1] & 0xff)) % (text.length() + 1);
        int cut = (input[i] & 0x30) >> 4;
        int word = input[i + 2];
        text.replace(
            at, at + cut, word < 0 ? WORDS.get(-word % WORDS.size()) : Character.toString(word));
      }
      check(text.toString().getBytes(StandardCharsets.UTF_8));
    }
  }

  private static void check(byte[] body) {
    Playlist playlist;
    try {
      playlist = Playlist.read(Samples.URL, body);
    } catch (IllegalArgumentException refused) {
      return;
    }
    require(playlist.sizeBytes() < 2 * Resolver.MAX_SIZE_BYTES, "its size is bounded");
    playlist.renditions().keySet().forEach(PlaylistFuzzer::checkUrl);
    for (Track track : playlist.tracks()) {
      for (long index : new long[] {0, 1, 3, 1L << 40, Numbers.MAX - 1}) {
        Segment segment = track.at(index);
        if (segment != null && track.isAvailable(index, Instant.parse("2031-01-01T00:00:00Z"))) {
          Location media = segment.media();
          checkUrl(media.url());
          require(segment.durationNanos() >= 0, "no duration is negative");
          long found =
              track.indexOf(media.url(), media.range() == null ? 0 : media.range().start());
          require(found >= 0, "a track finds its own segments");
        }
      }
    }
  }

  private static void checkUrl(Url url) {
    String text = url.toString();
    require(text.chars().allMatch(c -> c > ' ' && c < 0x7f), "a URL fits in a request line");
    require(Url.parse(text).equals(url), "a URL reads back as itself");
  }

  private static void require(boolean holds, String promise) {
    if (!holds) {
      throw new AssertionError(promise);
    }
  }
}
