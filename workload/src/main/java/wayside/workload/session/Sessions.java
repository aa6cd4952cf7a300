package wayside.workload.session;

import java.time.Duration;
import java.util.List;
import wayside.workload.catalogue.GeneratedCatalogue;
import wayside.workload.movement.Trip;

/**
 * A client for each trip, which views or downloads from when it sets out until it arrives.
 *
 * @param catalogue the shared documents; there are as many shared videos
 * @param exponent of the shared ones' Zipf popularity
 * @param ownShare the chance that a client's next choice is one that nobody else asks for
 * @param retry the wait after a failed request
 */
public record Sessions(
    List<Trip> trips,
    Activity activity,
    GeneratedCatalogue catalogue,
    double exponent,
    double ownShare,
    Duration retry,
    long seed) {
  public Sessions {
    trips = List.copyOf(trips);
  }

  /** When the last client arrives. */
  public long endNanos() {
    return trips.stream().mapToLong(Trip::endNanos).max().orElse(0);
  }

  /**
   * Sets the clients going on the network's clock.
   *
   * @param warmUpNanos what happens earlier is not counted
   */
  public SessionTally start(Network network, long warmUpNanos) {
    SessionTally tally = new SessionTally(network, warmUpNanos, trips.size());
    for (int client = 0; client < trips.size(); client++) {
      if (trips.get(client).lengthNanos() == 0) {
        tally.left();
        continue;
      }
      Session session =
          activity instanceof Activity.Viewing viewing
              ? new Player(this, viewing, client, network, tally)
              : new Downloader(this, client, network, tally);
      session.awaitDeparture();
    }
    return tally;
  }
}
