package wayside.node.uplink;

import org.jspecify.annotations.Nullable;
import wayside.core.message.NodeId;
import wayside.core.station.Passing;

/**
 * How a response came over the mesh.
 *
 * @param hops from the store that answered, or from the station that used its uplink
 * @param from the neighbour that delivered it; null if this node asked the origin, by whatever way
 * @param source null unless a store answered
 * @param validatedAtNanos when the origin last sent or confirmed that store's copy
 */
public record MeshPath(
    int hops, @Nullable NodeId from, Passing.@Nullable Source source, long validatedAtNanos) {
  /** From this node's own store or uplink. */
  public static final MeshPath NONE = new MeshPath(0, null, null, 0);
}
