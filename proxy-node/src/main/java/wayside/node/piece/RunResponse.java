package wayside.node.piece;

import org.jspecify.annotations.Nullable;
import wayside.core.message.NodeId;
import wayside.core.piece.Extent;
import wayside.node.http.Body;

/**
 * A response with some of a version's bytes. Whoever holds one must read its body or discard it.
 *
 * @param extent what the body holds, unless it ends early
 * @param station that sends it, or null for the origin
 * @param rangeIgnored whether the origin was asked for a range, and sent everything
 */
public record RunResponse(
    Body body, Extent extent, @Nullable NodeId station, boolean rangeIgnored) {
  /** The same, if no more is to be read of it than up to the offset. */
  RunResponse upTo(long end) {
    return rangeIgnored
        ? this
        : new RunResponse(
            body, new Extent(extent.start(), Math.min(end, extent.end())), station, false);
  }
}
