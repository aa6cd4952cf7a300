package wayside.core.message;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import wayside.core.store.DocumentId;

/**
 * Fetch these ahead of my client, in place of any earlier order for it, and answer with a {@link
 * Readiness}. An order lapses unless it is repeated. One with no items and no approach also stops a
 * fetch that is under way.
 *
 * @param approach null unless the client is expected at the receiver
 * @param taken those of the receiver's documents that have since reached the client over the mesh
 */
public record Order(
    ClientId client, @Nullable Approach approach, List<Item> items, List<DocumentId> taken)
    implements Message {
  public static final int MAX_ITEMS = 16;

  public Order {
    Objects.requireNonNull(client, "client");
    items = Bounds.copy("documents", items, MAX_ITEMS);
    taken = Bounds.copy("documents", taken, Upcoming.MAX_LISTED);
  }

  /** The station that the client is expected from, and the journey that it would hand over. */
  public record Approach(NodeId from, Journey journey) {
    public Approach {
      Objects.requireNonNull(from, "from");
      Objects.requireNonNull(journey, "journey");
    }
  }

  /**
   * One document.
   *
   * @param percent the chance that the receiver's copy will reach the client
   * @param holder the station to copy it from; null for the origin
   */
  public record Item(Upcoming upcoming, int percent, @Nullable NodeId holder) {
    public Item {
      Objects.requireNonNull(upcoming, "upcoming");
      Bounds.check("percent", percent, 100);
    }
  }
}
