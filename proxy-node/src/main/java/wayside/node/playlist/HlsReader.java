package wayside.node.playlist;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import wayside.core.piece.Extent;
import wayside.node.http.Url;

/** Reads a master or media playlist of RFC 8216. Keys are no segments, and are never named. */
final class HlsReader {
  private final Url base;
  private final Resolver resolver = new Resolver();
  private final List<Segment> segments = new ArrayList<>();
  private final Map<Url, String> renditions = new HashMap<>();
  private @Nullable Location init;
  private @Nullable Location previous;

  // What the tags since the last URI have said of the next one.
  private long durationNanos = -1;
  private @Nullable String byteRange;
  private boolean variant;
  private boolean gap;

  private HlsReader(Url base) {
    this.base = base;
  }

  static Playlist read(Url url, String text) {
    HlsReader reader = new HlsReader(url);
    int number = 0;
    for (String line : (Iterable<String>) text.lines()::iterator) {
      number++;
      try {
        reader.take(line.strip());
      } catch (IllegalArgumentException malformed) {
        throw new IllegalArgumentException(
            "line " + number + ": " + malformed.getMessage(), malformed);
      }
    }
    List<Track> tracks =
        reader.segments.isEmpty()
            ? List.of()
            : List.of(new ListedTrack(List.copyOf(reader.segments), ""));
    return new Playlist(tracks, reader.renditions, reader.resolver.sizeBytes());
  }

  private void take(String line) {
    if (line.startsWith("#")) {
      int colon = line.indexOf(':');
      tag(colon < 0 ? line : line.substring(0, colon), line.substring(colon + 1));
    } else if (!line.isEmpty()) {
      uri(resolver.resolve(base, line));
    }
  }

  private void tag(String name, String value) {
    switch (name) {
      case "#EXTINF" ->
          durationNanos = Segment.nanosOf(Numbers.decimal(value.split(",", 2)[0], "a duration"));
      case "#EXT-X-BYTERANGE" -> byteRange = value;
      case "#EXT-X-GAP" -> gap = true;
      case "#EXT-X-STREAM-INF" -> variant = true;
      case "#EXT-X-MAP" -> {
        String uri = attribute(value, "URI");
        String range = attribute(value, "BYTERANGE");
        if (uri == null) {
          throw new IllegalArgumentException("EXT-X-MAP has no URI");
        }
        init = new Location(resolver.resolve(base, uri), range == null ? null : extentOf(range, 0));
      }
      case "#EXT-X-MEDIA" -> {
        String uri = attribute(value, "URI");
        String type = attribute(value, "TYPE");
        if (uri != null) {
          String group = "AUDIO".equals(type) ? "audio" : "VIDEO".equals(type) ? "video" : "text";
          renditions.put(resolver.resolve(base, uri), group);
        }
      }
      default -> {} // Section 6.3.1: unknown tags are ignored.
    }
  }

  private void uri(Url url) {
    if (variant) {
      // An audio rendition may be listed again, as a variant for the slowest links.
      renditions.putIfAbsent(url, "video");
    } else if (durationNanos < 0) {
      throw new IllegalArgumentException("a segment has no EXTINF");
    } else {
      previous = new Location(url, byteRange == null ? null : extentOf(byteRange, endOfLast(url)));
      if (!gap) {
        segments.add(new Segment(previous, durationNanos, init));
      }
    }
    durationNanos = -1;
    byteRange = null;
    variant = false;
    gap = false;
  }

  /** Section 4.3.2.2: a range with no offset follows the one before, in the same resource. */
  private long endOfLast(Url url) {
    Extent last = previous != null && previous.url().equals(url) ? previous.range() : null;
    return last == null ? -1 : last.end();
  }

  private static Extent extentOf(String range, long usualStart) {
    String[] parts = range.split("@", 2);
    long start = parts.length == 2 ? Numbers.whole(parts[1], "a range's offset") : usualStart;
    if (start < 0) {
      throw new IllegalArgumentException("a range has no offset, and follows no other");
    }
    return new Extent(start, start + Numbers.whole(parts[0], "a range's length"));
  }

  /** Section 4.2: a quoted value may hold commas, and has no escapes. */
  private static @Nullable String attribute(String list, String name) {
    int start = 0;
    for (int equals = list.indexOf('='); equals >= 0; equals = list.indexOf('=', start)) {
      boolean quoted = list.startsWith("\"", equals + 1);
      int from = equals + (quoted ? 2 : 1);
      int to = list.indexOf(quoted ? '"' : ',', from);
      if (to < 0 && quoted) {
        throw new IllegalArgumentException("a quoted value has no end");
      }
      if (list.substring(start, equals).strip().equals(name)) {
        return list.substring(from, to < 0 ? list.length() : to);
      }
      start = to < 0 ? 0 : list.indexOf(',', to) + 1;
      if (start == 0) {
        break;
      }
    }
    return null;
  }
}
