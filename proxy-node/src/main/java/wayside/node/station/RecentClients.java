package wayside.node.station;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import wayside.core.message.ClientId;
import wayside.core.station.Explanation;
import wayside.core.station.Scheme;
import wayside.core.table.LruTable;
import wayside.core.time.Uptime;

/** The clients that a station has seen lately, under any scheme. For the station's thread. */
public final class RecentClients {
  private static final int MAX_REMEMBERED = 256;
  private static final int MAX_LISTED = 50;
  private static final long MEMORY_NANOS = Duration.ofMinutes(5).toNanos();

  /**
   * One client.
   *
   * @param plan null under a scheme that does not follow clients
   */
  public record RecentClient(ClientId id, long idleNanos, @Nullable Explanation plan) {}

  /**
   * Who is here.
   *
   * @param listed the latest to arrive first; fewer than the total in a crowd
   */
  public record Listing(int total, List<RecentClient> listed) {}

  private record Sighting(ClientId client, long firstAtNanos, long lastAtNanos) {}

  private final LruTable<ClientId, Sighting> sightings = new LruTable<>(MAX_REMEMBERED);
  private final Scheme scheme;
  private final Uptime uptime;
  private boolean schemeFollowsClients;

  RecentClients(Scheme scheme, Uptime uptime) {
    this.scheme = scheme;
    this.uptime = uptime;
  }

  /** Tells the scheme of the client, and notes it for {@link #list}. */
  void seen(ClientId client) {
    scheme.clientSeen(client);
    long now = uptime.nanos();
    Sighting earlier = sightings.peek(client);
    long firstAtNanos = earlier == null ? now : earlier.firstAtNanos();
    sightings.put(client, new Sighting(client, firstAtNanos, now));
    schemeFollowsClients = schemeFollowsClients || scheme.explain(client).isPresent();
  }

  /** Leaves out clients that the scheme has handed over to a neighbour. */
  Listing list() {
    long now = uptime.nanos();
    sightings.dropOldestWhile(sighting -> now - sighting.lastAtNanos() > MEMORY_NANOS);
    List<Sighting> recent = new ArrayList<>();
    sightings.values().forEach(recent::add);
    recent.sort(Comparator.comparingLong(Sighting::firstAtNanos).reversed());
    List<RecentClient> listed = new ArrayList<>();
    for (Sighting sighting : recent) {
      Explanation plan = scheme.explain(sighting.client()).orElse(null);
      if (plan == null && schemeFollowsClients) {
        sightings.remove(sighting.client());
      } else if (listed.size() < MAX_LISTED) {
        listed.add(new RecentClient(sighting.client(), now - sighting.lastAtNanos(), plan));
      }
    }
    return new Listing(sightings.size(), listed);
  }
}
