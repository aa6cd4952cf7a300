package wayside.core.message;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import wayside.core.store.DocumentId;

/**
 * What I have ready for your client. It answers an {@link Order}, and follows each fetch for one.
 *
 * @param leastPercent the least chance for which the sender now asks the origin; 101 for none
 * @param idle whether its uplink is free of clients and of other clients' orders
 * @param onward null unless the order had an approach
 */
public record Readiness(
    ClientId client,
    List<DocumentId> ready,
    int leastPercent,
    boolean idle,
    @Nullable Onward onward)
    implements Message {
  public static final int NO_PERCENT = 101;

  public Readiness {
    Objects.requireNonNull(client, "client");
    ready = Bounds.copy("documents", ready, Upcoming.MAX_LISTED);
    Bounds.check("percent", leastPercent, NO_PERCENT);
  }

  /**
   * What the sender expects of the client, if it comes.
   *
   * @param staysNanos how long it may stay: lengths that are equally likely, the shortest first
   * @param next where it will most likely go then; null if there is nothing to go by
   * @param percent the chance of that
   * @param journey as the sender would hand it over
   */
  public record Onward(List<Long> staysNanos, @Nullable NodeId next, int percent, Journey journey) {
    private static final int MAX_STAYS = 16;

    public Onward {
      staysNanos = Bounds.copy("stays", staysNanos, MAX_STAYS);
      if (staysNanos.isEmpty()) {
        throw new IllegalArgumentException("there must be at least one length of stay");
      }
      staysNanos.forEach(stay -> Bounds.check("stay", stay));
      Bounds.check("percent", percent, 100);
      Objects.requireNonNull(journey, "journey");
    }
  }
}
