package wayside.core.message;

import java.util.List;
import java.util.Objects;

/**
 * What a client will ask for next, from the station that it left to the one that claimed it.
 *
 * @param items in order, beginning with any that the client had not received in full
 * @param roomNanos how much more playing time its buffer is thought to take
 * @param uplinkBytesPerSecond how fast it got documents from the origin; 0 if unknown
 * @param hitBytesPerSecond the same out of a station's store
 * @param meshBytesPerSecond how fast the sender gets documents from a neighbour; 0 if unknown
 */
public record Needs(
    ClientId client,
    List<Item> items,
    long roomNanos,
    long uplinkBytesPerSecond,
    long hitBytesPerSecond,
    long meshBytesPerSecond)
    implements Message {
  public static final int MAX_HOLDERS = 4;

  public Needs {
    Objects.requireNonNull(client, "client");
    items = Bounds.copy("documents", items, Upcoming.MAX_LISTED);
    Bounds.check("room", roomNanos);
    Bounds.check("rate", uplinkBytesPerSecond);
    Bounds.check("rate", hitBytesPerSecond);
    Bounds.check("rate", meshBytesPerSecond);
  }

  /** One document, and the stations that are known to have it ready. */
  public record Item(Upcoming upcoming, List<NodeId> holders) {
    public Item {
      Objects.requireNonNull(upcoming, "upcoming");
      holders = Bounds.copy("holders", holders, MAX_HOLDERS);
    }
  }
}
