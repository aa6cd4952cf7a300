package wayside.node.purge;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import wayside.core.message.Bounds;
import wayside.core.message.NodeId;
import wayside.core.station.Profile;
import wayside.core.station.Routes.Route;
import wayside.core.table.LruTable;
import wayside.node.membership.LiveRoutes;
import wayside.node.membership.Membership;
import wayside.node.membership.Neighbour;
import wayside.node.membership.PeerState;
import wayside.node.peer.PeerClient;
import wayside.node.peer.PurgeNotice;
import wayside.node.peer.Refusal;
import wayside.node.thread.StationThread;

/**
 * Finds out which stations of the mesh have not confirmed a purge. Neighbours confirm it as it
 * spreads. A station further off is sent it once more along its route, and answers for itself.
 */
final class KnownStations {
  private static final int MAX_STATIONS = 1_024;

  /** A station that has been out of reach for longer is taken to have left the mesh. */
  private static final long MEMORY_NANOS = Duration.ofDays(7).toNanos();

  private record Sighting(NodeId station, long atNanos) {}

  private final StationThread thread;
  private final Membership membership;
  private final LiveRoutes topology;
  private final PeerClient client;
  private final LruTable<NodeId, Sighting> sightings = new LruTable<>(MAX_STATIONS);

  KnownStations(
      StationThread thread, Membership membership, LiveRoutes topology, PeerClient client) {
    this.thread = thread;
    this.membership = membership;
    this.topology = topology;
    this.client = client;
    membership.onHeartbeat(neighbour -> noteRoutes());
  }

  /** The stations in reach, other than neighbours, that confirm the purge. */
  Mono<List<NodeId>> confirmDistant(PurgeNotice notice) {
    return Flux.fromIterable(topology.all())
        .map(Route::station)
        .filter(station -> membership.find(station) == null)
        .flatMap(
            station ->
                takeTo(station, Bounds.MAX_HOPS, List.of(notice))
                    .thenReturn(station)
                    .onErrorComplete())
        .collectList();
  }

  /** The last hop is an ordinary purge, which every release confirms. */
  Mono<Void> takeTo(NodeId station, int hopsLeft, List<PurgeNotice> notices) {
    Neighbour next = topology.towards(station);
    if (next == null || hopsLeft == 0) {
      return Mono.error(new Refusal(502, station + " is out of reach"));
    }
    Mono<Void> sent =
        next.id().equals(station)
            ? client.purge(next.url(), notices)
            : client.purgeAt(next.url(), station, hopsLeft - 1, notices);
    return sent.onErrorMap(failure -> new Refusal(502, station + " has not confirmed the purge"));
  }

  /** The names of all others, in order. A peer that has never answered goes by its address. */
  Mono<List<String>> namesExcept(List<NodeId> confirmed, List<PeerState> peers) {
    return thread.call(
        () -> {
          long now = thread.nanos();
          noteRoutes();
          sightings.dropOldestWhile(sighting -> now - sighting.atNanos() > MEMORY_NANOS);
          Set<String> names = new TreeSet<>();
          sightings.values().forEach(sighting -> names.add(sighting.station().name()));
          for (PeerState peer : peers) {
            Profile profile = peer.profile();
            names.add(profile == null ? peer.url().authority() : profile.id().name());
          }
          confirmed.forEach(station -> names.remove(station.name()));
          return List.copyOf(names);
        });
  }

  private void noteRoutes() {
    long now = thread.nanos();
    topology
        .all()
        .forEach(route -> sightings.put(route.station(), new Sighting(route.station(), now)));
  }
}
