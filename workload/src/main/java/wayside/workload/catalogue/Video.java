package wayside.workload.catalogue;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A generated video on demand: an HLS playlist (RFC 8216) and segments of one size. Its URLs state
 * all of this, so any origin can serve it without being told.
 */
public record Video(String name, long segmentBytes, int segmentMillis, int segments) {
  private static final long MAX_SEGMENT_BYTES = 1L << 30;
  private static final int MAX_SEGMENT_MILLIS = 600_000;
  private static final int MAX_SEGMENTS = 20_000;
  private static final String PREFIX = "/video/";
  private static final String PLAYLIST = "index.m3u8";
  private static final Pattern NAME = Pattern.compile("[a-z0-9-]{1,40}");
  private static final Pattern TARGET =
      Pattern.compile(
          "/video/([1-9][0-9]{0,9})-([1-9][0-9]{0,5})-([1-9][0-9]{0,4})/("
              + NAME
              + ")/(?:index\\.m3u8|(0|[1-9][0-9]{0,4})\\.ts)");

  public Video {
    if (!NAME.matcher(name).matches()) {
      throw new IllegalArgumentException("'" + name + "' cannot name a video");
    }
    if (!isInBounds(segmentBytes, segmentMillis, segments)) {
      throw new IllegalArgumentException(
          "a video must have 1 to %s segments, each of 1 byte to 1GB and of 1ms to 10m, not %s of %s bytes and %sms"
              .formatted(MAX_SEGMENTS, segments, segmentBytes, segmentMillis));
    }
  }

  /** One that lasts at least so long. */
  public static Video of(long bytesPerSecond, Duration segment, Duration length) {
    long millis = Math.max(1, segment.toMillis());
    return new Video(
        "0",
        (long) (bytesPerSecond * (millis / 1e3)),
        (int) Math.min(segment.toMillis(), Integer.MAX_VALUE),
        (int) Math.ceil((double) length.toMillis() / millis));
  }

  /** The video whose playlist or segment this is. */
  public static Optional<Video> at(String target) {
    if (!target.startsWith(PREFIX)) {
      return Optional.empty();
    }
    Matcher parts = TARGET.matcher(target);
    if (!parts.matches()) {
      return Optional.empty();
    }
    long bytes = Long.parseLong(parts.group(1));
    int millis = Integer.parseInt(parts.group(2));
    int segments = Integer.parseInt(parts.group(3));
    boolean exists = parts.group(5) == null || Integer.parseInt(parts.group(5)) < segments;
    return exists && isInBounds(bytes, millis, segments)
        ? Optional.of(new Video(parts.group(4), bytes, millis, segments))
        : Optional.empty();
  }

  /** The playlist or segment with exactly this path. */
  public static Optional<Document> find(String target) {
    return at(target)
        .map(video -> isPlaylist(target) ? video.playlist() : video.segment(indexOf(target)));
  }

  /** For the path of a video's playlist or segment. */
  public static boolean isPlaylist(String target) {
    return target.endsWith(PLAYLIST);
  }

  /** For the path of a segment. The first is 0. */
  public static int indexOf(String target) {
    return Integer.parseInt(target, target.lastIndexOf('/') + 1, target.lastIndexOf('.'), 10);
  }

  /** Another video of the same rate and length. */
  public Video named(String other) {
    return new Video(other, segmentBytes, segmentMillis, segments);
  }

  public long segmentNanos() {
    return TimeUnit.MILLISECONDS.toNanos(segmentMillis);
  }

  public Document playlist() {
    return new Document(folder() + PLAYLIST, playlistText().length);
  }

  public Document segment(int index) {
    return new Document(folder() + index + ".ts", segmentBytes);
  }

  byte[] playlistText() {
    String seconds = BigDecimal.valueOf(segmentMillis, 3).stripTrailingZeros().toPlainString();
    StringBuilder text =
        new StringBuilder("#EXTM3U\n#EXT-X-VERSION:3\n#EXT-X-PLAYLIST-TYPE:VOD\n")
            .append("#EXT-X-TARGETDURATION:")
            .append((segmentMillis + 999) / 1000)
            .append('\n');
    for (int index = 0; index < segments; index++) {
      text.append("#EXTINF:").append(seconds).append(",\n").append(index).append(".ts\n");
    }
    return text.append("#EXT-X-ENDLIST\n").toString().getBytes(US_ASCII);
  }

  private String folder() {
    return PREFIX + segmentBytes + "-" + segmentMillis + "-" + segments + "/" + name + "/";
  }

  private static boolean isInBounds(long bytes, int millis, int segments) {
    return bytes >= 1
        && bytes <= MAX_SEGMENT_BYTES
        && millis >= 1
        && millis <= MAX_SEGMENT_MILLIS
        && segments >= 1
        && segments <= MAX_SEGMENTS;
  }
}
