package wayside.node.playlist;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * When the segments of a DASH representation play, in the units of its timescale. Repeats are never
 * written out, so a timeline may be endless.
 */
final class Timeline {
  /** The end of a period whose length is not known. */
  static final long ENDLESS = Numbers.MAX;

  /**
   * One segment's place.
   *
   * @param predicted whether the manifest only says that segments go on, and does not count them
   */
  record Slot(long time, long duration, boolean predicted) {}

  private record Run(long firstIndex, long count, long time, long duration, boolean predicted) {}

  private final List<Run> runs = new ArrayList<>();
  private long count;

  private Timeline() {}

  /** Segments of one duration, from one time up to another. */
  static Timeline regular(long start, long duration, long end) {
    Timeline timeline = new Timeline();
    timeline.add(start, duration, -1, end, true);
    return timeline;
  }

  /** From the S elements of a SegmentTimeline (ISO/IEC 23009-1, section 5.3.9.6). */
  static Timeline of(List<XmlElement> entries, long end) {
    Timeline timeline = new Timeline();
    long time = 0;
    for (int i = 0; i < entries.size(); i++) {
      XmlElement entry = entries.get(i);
      String repeats = entry.attribute("r");
      // A negative count repeats until the next entry, or else the end of the period.
      boolean open = repeats != null && repeats.strip().startsWith("-");
      boolean last = i + 1 == entries.size();
      time =
          timeline.add(
              number(entry, "t", time),
              number(entry, "d", 0),
              open ? -1 : number(entry, "r", 0) + 1,
              last ? end : number(entries.get(i + 1), "t", end),
              open && last);
    }
    return timeline;
  }

  @Nullable Slot at(long index) {
    if (index < 0 || index >= count) {
      return null;
    }
    int low = 0;
    int high = runs.size() - 1;
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      if (runs.get(middle).firstIndex() <= index) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    Run run = runs.get(low);
    long time = run.time() + (index - run.firstIndex()) * run.duration();
    return new Slot(time, run.duration(), run.predicted());
  }

  /** The segment that plays at this time, or -1. */
  long indexAt(long time) {
    for (Run run : runs) {
      if (time >= run.time() && (time - run.time()) / run.duration() < run.count()) {
        return run.firstIndex() + (time - run.time()) / run.duration();
      }
    }
    return -1;
  }

  /** Adds so many segments, or with -1 all that begin before the end. Gives the time after them. */
  private long add(long time, long duration, long stated, long end, boolean predicted) {
    if (duration == 0) {
      throw new IllegalArgumentException("a segment's duration is missing or 0");
    }
    long wanted = stated >= 0 ? stated : (Math.max(0, end - time) + duration - 1) / duration;
    long added = Math.min(wanted, Math.min((ENDLESS - time) / duration, ENDLESS - count));
    if (added > 0) {
      runs.add(new Run(count, added, time, duration, predicted));
      count += added;
    }
    return time + added * duration;
  }

  private static long number(XmlElement entry, String name, long usual) {
    String text = entry.attribute(name);
    return text == null ? usual : Numbers.whole(text, "S@" + name);
  }
}
