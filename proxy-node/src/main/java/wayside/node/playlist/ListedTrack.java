package wayside.node.playlist;

import java.util.List;
import org.jspecify.annotations.Nullable;
import wayside.node.http.Url;

/** A track whose playlist names each segment. */
record ListedTrack(List<Segment> segments, String group) implements Track {
  @Override
  public long indexOf(Url url, long offset) {
    for (int i = 0; i < segments.size(); i++) {
      if (segments.get(i).media().contains(url, offset)) {
        return i;
      }
    }
    return -1;
  }

  @Override
  public @Nullable Segment at(long index) {
    return index < segments.size() ? segments.get((int) index) : null;
  }
}
