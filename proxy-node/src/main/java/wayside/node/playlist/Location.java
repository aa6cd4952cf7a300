package wayside.node.playlist;

import org.jspecify.annotations.Nullable;
import wayside.core.piece.Extent;
import wayside.node.http.Url;

/** Where a player gets some media: a whole document, or a range of one. */
public record Location(Url url, @Nullable Extent range) {
  public boolean contains(Url asked, long offset) {
    return url.equals(asked) && (range == null || range.contains(offset));
  }
}
