package wayside.node.playlist;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import wayside.node.http.Url;

/**
 * A DASH representation whose segments are named by a template with at least one variable.
 *
 * @param zeroEpochSeconds for a live stream, the time of day at which the timeline is at 0
 */
record TemplateTrack(
    UrlTemplate template,
    Timeline timeline,
    long startNumber,
    long timescale,
    @Nullable Double zeroEpochSeconds,
    @Nullable Location init,
    String group)
    implements Track {

  @Override
  public long indexOf(Url url, long offset) {
    boolean byTime = template.variables().get(0).isTime();
    for (long value : template.candidatesIn(url)) {
      long index = byTime ? timeline.indexAt(value) : value - startNumber;
      Timeline.Slot slot = timeline.at(index);
      if (slot != null && template.fill(startNumber + index, slot.time()).equals(url)) {
        return index;
      }
    }
    return -1;
  }

  @Override
  public @Nullable Segment at(long index) {
    Timeline.Slot slot = timeline.at(index);
    if (slot == null) {
      return null;
    }
    Location media = new Location(template.fill(startNumber + index, slot.time()), null);
    return new Segment(media, Segment.nanosOf((double) slot.duration() / timescale), init);
  }

  /** A live segment can be had once its end has passed (section 5.3.9.5.3). */
  @Override
  public boolean isAvailable(long index, @Nullable Instant now) {
    Timeline.Slot slot = timeline.at(index);
    if (slot == null || zeroEpochSeconds == null || !slot.predicted()) {
      return true;
    }
    double end = zeroEpochSeconds + (double) (slot.time() + slot.duration()) / timescale;
    return now != null && end <= now.toEpochMilli() / 1e3;
  }
}
