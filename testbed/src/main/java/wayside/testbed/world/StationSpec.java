package wayside.testbed.world;

import java.util.List;
import org.jspecify.annotations.Nullable;
import wayside.core.message.NodeId;
import wayside.core.station.Profile;
import wayside.workload.movement.Position;

/**
 * A station as a scenario sets it up.
 *
 * @param position null if it moves or was given none
 */
public record StationSpec(
    NodeId id,
    @Nullable Position position,
    long cacheBytes,
    boolean gateway,
    List<String> tags,
    boolean servesClients) {
  public Profile profile() {
    return new Profile(
        id,
        position == null ? null : wayside.core.movement.Position.metres(position.x(), position.y()),
        cacheBytes,
        null,
        gateway,
        tags);
  }
}
