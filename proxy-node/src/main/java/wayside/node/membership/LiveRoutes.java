package wayside.node.membership;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import wayside.core.message.NodeId;
import wayside.core.station.Neighbours;
import wayside.core.station.Profile;
import wayside.core.station.Routes;
import wayside.node.originMap.DistanceVector;
import wayside.node.originMap.RouteTable;
import wayside.node.thread.StationThread;

/**
 * The neighbours and the routes, as they follow from the peers that are up. It changes on the
 * station's thread, and any thread may read the routes.
 */
public final class LiveRoutes implements Routes {
  private final NodeId self;
  private final StationThread thread;
  private final Membership membership;
  private final @Nullable Supplier<Routes> dictated;
  private final Neighbours profiles = new Neighbours();
  private volatile RouteTable table = RouteTable.EMPTY;
  private Runnable onChange = () -> {};

  /** An experiment may dictate the routes, which are otherwise learned from greetings. */
  public LiveRoutes(
      NodeId self,
      StationThread thread,
      Membership membership,
      @Nullable Supplier<Routes> dictated) {
    this.self = self;
    this.thread = thread;
    this.membership = membership;
    this.dictated = dictated;
    membership.onChange(this::update);
  }

  @Override
  public @Nullable Route to(NodeId station) {
    return table.to(station);
  }

  @Override
  public List<Route> all() {
    return table.all();
  }

  /** For any thread: the dictated routes have changed. */
  public void reread() {
    thread.execute(this::update);
  }

  /** The neighbour with which the route to a station begins. */
  public @Nullable Neighbour towards(NodeId station) {
    Route route = table.to(station);
    return route == null ? null : membership.find(route.via());
  }

  /** Null for a peer that is down or out of range. */
  public @Nullable Neighbour neighbour(NodeId id) {
    Route route = table.to(id);
    return route != null && route.hops() == 1 ? membership.find(id) : null;
  }

  public Neighbours profiles() {
    return profiles;
  }

  public void onChange(Runnable listener) {
    onChange = listener;
  }

  private void update() {
    RouteTable earlier = table;
    List<Profile> earlierProfiles = List.copyOf(profiles.all());
    table = dictated == null ? learned() : usable(dictated.get());
    earlierProfiles.forEach(profile -> profiles.down(profile.id()));
    for (Neighbour peer : membership.all()) {
      if (neighbour(peer.id()) != null) {
        profiles.up(peer.greeting.profile());
      }
    }
    if (!earlier.all().equals(table.all())
        || !earlierProfiles.equals(List.copyOf(profiles.all()))) {
      thread.execute(onChange);
    }
  }

  private RouteTable learned() {
    DistanceVector vector =
        DistanceVector.of(self, membership.all().stream().map(Neighbour::heard).toList());
    membership.advertise(vector.reaches());
    return vector.table();
  }

  private RouteTable usable(Routes routes) {
    return new RouteTable(
        routes.all().stream().filter(route -> membership.find(route.via()) != null).toList());
  }
}
