package wayside.node.playlist;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import wayside.core.piece.Extent;
import wayside.node.http.Url;

/**
 * Reads an MPD of ISO/IEC 23009-1. Each representation of each period is a track, unless it is one
 * file with an index of its own, which a player reads as a download. No link is followed.
 */
final class DashReader {
  private static final int TRACK_BYTES = 512;
  private static final int TIMELINE_ENTRY_BYTES = 56;

  private static final Pattern DURATION =
      Pattern.compile(
          "P(?:(\\d+)Y)?(?:(\\d+)M)?(?:(\\d+)D)?(?:T(?:(\\d+)H)?(?:(\\d+)M)?(?:([\\d.]+)S)?)?");

  private static final double[] SECONDS_PER_UNIT = {31_536_000, 2_592_000, 86_400, 3600, 60, 1};

  /** Either time is NaN if it is not known. */
  private record Period(XmlElement element, double startSeconds, double lengthSeconds) {}

  private record TimelineKey(XmlElement element, long end) {}

  /** The elements of one name that apply to a representation, the nearest first. */
  private record Inherited(List<XmlElement> levels) {
    static Inherited of(String name, XmlElement... parents) {
      return new Inherited(
          Stream.of(parents).flatMap(parent -> parent.all(name).stream().limit(1)).toList());
    }

    @Nullable String attribute(String name) {
      return levels.stream()
          .flatMap(level -> Stream.ofNullable(level.attribute(name)))
          .findFirst()
          .orElse(null);
    }

    long number(String name, long usual) {
      String text = attribute(name);
      return text == null ? usual : Numbers.whole(text, name);
    }

    List<XmlElement> all(String name) {
      return levels.stream()
          .map(level -> level.all(name))
          .filter(found -> !found.isEmpty())
          .findFirst()
          .orElse(List.of());
    }

    long timescale() {
      return Math.max(1, number("timescale", 1));
    }
  }

  private final Resolver resolver = new Resolver();
  private final List<Track> tracks = new ArrayList<>();

  /** Representations mostly share a timeline, which is read and counted once. */
  private final Map<TimelineKey, Timeline> timelines = new HashMap<>();

  /** Null unless the stream is live. */
  private final @Nullable Double availableFromEpochSeconds;

  private DashReader(XmlElement mpd) {
    this.availableFromEpochSeconds =
        "dynamic".equals(mpd.attribute("type"))
            ? epochSecondsOf(mpd.attribute("availabilityStartTime"))
            : null;
  }

  static Playlist read(Url url, String text) {
    XmlElement mpd = XmlElement.parse(text).first("MPD");
    if (mpd == null) {
      throw new IllegalArgumentException("its root element is not MPD");
    }
    DashReader reader = new DashReader(mpd);
    Url base = reader.baseOf(mpd, url);
    periodsOf(mpd).forEach(period -> reader.readPeriod(period, base));
    return new Playlist(List.copyOf(reader.tracks), Map.of(), reader.resolver.sizeBytes());
  }

  /** Section 5.3.2.1: a period lasts until the next one starts, or the presentation ends. */
  private static List<Period> periodsOf(XmlElement mpd) {
    List<XmlElement> elements = mpd.all("Period");
    List<Period> periods = new ArrayList<>();
    double end = 0;
    for (int i = 0; i < elements.size(); i++) {
      double start = seconds(elements.get(i), "start", end);
      double next =
          i + 1 < elements.size()
              ? seconds(elements.get(i + 1), "start", Double.NaN)
              : seconds(mpd, "mediaPresentationDuration", Double.NaN);
      double length = seconds(elements.get(i), "duration", next - start);
      periods.add(new Period(elements.get(i), start, length));
      end = start + length;
    }
    return periods;
  }

  private void readPeriod(Period period, Url outerBase) {
    Url periodBase = baseOf(period.element(), outerBase);
    for (XmlElement set : period.element().all("AdaptationSet")) {
      Url setBase = baseOf(set, periodBase);
      for (XmlElement representation : set.all("Representation")) {
        resolver.charge(TRACK_BYTES);
        Url base = baseOf(representation, setBase);
        String group = groupOf(new Inherited(List.of(representation, set)));
        Inherited template = Inherited.of("SegmentTemplate", representation, set, period.element());
        Inherited list = Inherited.of("SegmentList", representation, set, period.element());
        if (!list.levels().isEmpty()) {
          readList(list, period, base, group);
        } else {
          readTemplate(template, representation, period, base, group);
        }
      }
    }
  }

  private void readTemplate(
      Inherited element, XmlElement representation, Period period, Url base, String group) {
    String media = element.attribute("media");
    Timeline timeline = timelineOf(element, period);
    if (media == null || timeline == null) {
      return;
    }
    String id = Objects.requireNonNullElse(representation.attribute("id"), "");
    long bandwidth = new Inherited(List.of(representation)).number("bandwidth", 0);
    UrlTemplate template = UrlTemplate.of(base, media, id, bandwidth, resolver);
    String initName = element.attribute("initialization");
    Location init =
        initName == null
            ? initOf(element, base)
            : new Location(
                UrlTemplate.of(base, initName, id, bandwidth, resolver).fill(0, 0), null);
    double offsetSeconds =
        (double) element.number("presentationTimeOffset", 0) / element.timescale();
    Double zero =
        availableFromEpochSeconds == null
            ? null
            : availableFromEpochSeconds + period.startSeconds() - offsetSeconds;
    if (!template.variables().isEmpty()) {
      long first = element.number("startNumber", 1);
      tracks.add(
          new TemplateTrack(template, timeline, first, element.timescale(), zero, init, group));
    }
  }

  private void readList(Inherited element, Period period, Url base, String group) {
    Timeline timeline = timelineOf(element, period);
    Location init = initOf(element, base);
    double timescale = (double) element.timescale();
    List<Segment> segments = new ArrayList<>();
    for (XmlElement entry : element.all("SegmentURL")) {
      Timeline.Slot slot = timeline == null ? null : timeline.at(segments.size());
      long nanos = slot == null ? 0 : Segment.nanosOf(slot.duration() / timescale);
      segments.add(new Segment(locationOf(entry, "media", "mediaRange", base), nanos, init));
    }
    tracks.add(new ListedTrack(List.copyOf(segments), group));
  }

  private @Nullable Timeline timelineOf(Inherited element, Period period) {
    long start = element.number("presentationTimeOffset", 0);
    double length = Math.max(0, period.lengthSeconds() * element.timescale());
    long end =
        Double.isNaN(length)
            ? Timeline.ENDLESS
            : start + Math.min(Math.round(length), Timeline.ENDLESS - start);
    List<XmlElement> stated = element.all("SegmentTimeline");
    if (stated.isEmpty()) {
      long duration = element.number("duration", 0);
      return duration == 0 ? null : Timeline.regular(start, duration, end);
    }
    return timelines.computeIfAbsent(
        new TimelineKey(stated.get(0), end),
        key -> {
          List<XmlElement> entries = key.element().all("S");
          resolver.charge((long) entries.size() * TIMELINE_ENTRY_BYTES);
          return Timeline.of(entries, end);
        });
  }

  private @Nullable Location initOf(Inherited element, Url base) {
    List<XmlElement> found = element.all("Initialization");
    return found.isEmpty() ? null : locationOf(found.get(0), "sourceURL", "range", base);
  }

  private Location locationOf(XmlElement element, String urlName, String rangeName, Url base) {
    Url url = resolver.resolve(base, Objects.requireNonNullElse(element.attribute(urlName), ""));
    String range = element.attribute(rangeName);
    if (range == null) {
      return new Location(url, null);
    }
    resolver.charge(range.length());
    String[] ends = range.split("-", 2);
    long first = Numbers.whole(ends[0], rangeName);
    long last = Numbers.whole(ends.length == 2 ? ends[1] : "", "the end of " + rangeName);
    return new Location(url, new Extent(first, last + 1));
  }

  /** Section 5.6. Further BaseURL elements are alternatives, and players begin with the first. */
  private Url baseOf(XmlElement element, Url outer) {
    XmlElement base = element.first("BaseURL");
    return base == null ? outer : resolver.resolve(outer, base.text());
  }

  private static String groupOf(Inherited representation) {
    String type = representation.attribute("contentType");
    String known = type != null ? type : representation.attribute("mimeType");
    return Stream.of("video", "audio", "text")
        .filter(group -> known != null && known.startsWith(group))
        .findFirst()
        .orElse("");
  }

  private static double seconds(XmlElement element, String name, double usual) {
    String text = element.attribute(name);
    if (text == null) {
      return usual;
    }
    Matcher parts = DURATION.matcher(text.strip());
    if (text.length() > 64 || !parts.matches()) {
      throw new IllegalArgumentException(name + " is not a duration such as PT1M30S");
    }
    double seconds = 0;
    for (int i = 0; i < SECONDS_PER_UNIT.length; i++) {
      String part = parts.group(i + 1);
      seconds += part == null ? 0 : Numbers.decimal(part, name) * SECONDS_PER_UNIT[i];
    }
    return seconds;
  }

  private static double epochSecondsOf(@Nullable String text) {
    try {
      Object time =
          DateTimeFormatter.ISO_DATE_TIME.parseBest(
              Objects.requireNonNullElse(text, "").strip(),
              OffsetDateTime::from,
              LocalDateTime::from);
      Instant instant =
          time instanceof OffsetDateTime zoned
              ? zoned.toInstant()
              : ((LocalDateTime) time).toInstant(ZoneOffset.UTC);
      return instant.getEpochSecond() + instant.getNano() / 1e9;
    } catch (DateTimeParseException malformed) {
      throw new IllegalArgumentException(
          "availabilityStartTime is missing, or not a date and time", malformed);
    }
  }
}
