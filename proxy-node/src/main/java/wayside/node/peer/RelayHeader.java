package wayside.node.peer;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import wayside.core.message.Bounds;
import wayside.core.message.NodeId;
import wayside.node.http.Fields;

/**
 * Marks a client's request as relayed by a neighbour, and says where it is going.
 *
 * @param trail the stations that it came through, the requester first and the sender last
 * @param instance from the sender's greeting, which clients never see
 * @param to the station that is to answer it; null for the nearest gateway's uplink
 * @param local whether it has crossed nothing but loopback, from the client on
 */
public record RelayHeader(List<NodeId> trail, String instance, @Nullable NodeId to, boolean local) {
  public static final String FIELD = "Wayside-Relay";

  public RelayHeader {
    if (trail.isEmpty() || trail.size() > Bounds.MAX_HOPS) {
      throw new IllegalArgumentException("a trail has 1 to " + Bounds.MAX_HOPS + " stations");
    }
    trail = List.copyOf(trail);
    Objects.requireNonNull(instance, "instance");
  }

  /**
   * Null if the fields have none.
   *
   * @throws IllegalArgumentException if it is malformed
   */
  public static @Nullable RelayHeader in(Fields fields) {
    return PeerJson.readField(fields, FIELD, RelayHeader.class);
  }

  public Fields addTo(Fields fields) {
    return PeerJson.writeField(fields, FIELD, this);
  }

  public NodeId sender() {
    return trail.get(trail.size() - 1);
  }
}
