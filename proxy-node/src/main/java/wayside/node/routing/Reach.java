package wayside.node.originMap;

import java.util.Objects;
import wayside.core.message.NodeId;

/**
 * A station that the speaker has a route to. Together, a speaker's reaches form a tree around it.
 *
 * @param after the last station before it on that route; the speaker itself for a neighbour
 * @param gateway whether the station has an uplink
 */
public record Reach(NodeId station, NodeId after, boolean gateway) {
  public Reach {
    Objects.requireNonNull(station, "station");
    Objects.requireNonNull(after, "after");
  }
}
