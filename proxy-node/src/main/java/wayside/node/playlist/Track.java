package wayside.node.playlist;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import wayside.node.http.Url;

/** The segments of one quality of one kind of media, in the order in which they play. */
public interface Track {
  /** The segment that holds this byte of this URL, or -1. */
  long indexOf(Url url, long offset);

  /** Null past the end. */
  @Nullable Segment at(long index);

  /**
   * False for a segment of a live stream that does not exist yet.
   *
   * @param now by the origin's clock, if that is known
   */
  default boolean isAvailable(long index, @Nullable Instant now) {
    return true;
  }

  /** Equal for tracks of which a player takes one at a time. Empty if the playlist does not say. */
  String group();
}
