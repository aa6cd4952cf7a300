package wayside.node.originMap;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import wayside.core.message.NodeId;
import wayside.core.station.Routes.Route;

/**
 * A station's routes, and what it tells its neighbours of them.
 *
 * <p>In place of a distance, each entry names the station before its own, so whoever hears it can
 * retrace the whole route. A route is taken only from the neighbour through which that earlier
 * station is reached too. No station then takes a route that leads back through itself, and the
 * loss of a link takes all that lay behind it at once, with no counting to infinity.
 */
public record DistanceVector(RouteTable table, List<Reach> reaches) {
  public static final int MAX_STATIONS = 256;
  public static final int MAX_HOPS = 32;

  /** What one neighbour last said. */
  public record Heard(NodeId neighbour, boolean gateway, List<Reach> reaches) {}

  /**
   * Searches breadth first, and by name among equals. Every station thus picks the same one of
   * several shortest routes, which makes the neighbours' trees fit together.
   */
  public static DistanceVector of(NodeId self, Collection<Heard> heard) {
    Map<NodeId, Map<NodeId, List<Reach>>> branches = new HashMap<>();
    List<Reach> neighbours = new ArrayList<>();
    for (Heard each : heard) {
      branches.put(
          each.neighbour(), each.reaches().stream().collect(Collectors.groupingBy(Reach::after)));
      neighbours.add(new Reach(each.neighbour(), self, each.gateway()));
    }
    Search search = new Search(self);
    search.extend(null, neighbours);
    for (int next = 0; next < search.routes.size(); next++) {
      Route route = search.routes.get(next);
      if (route.hops() < MAX_HOPS) {
        Map<NodeId, List<Reach>> tree = Objects.requireNonNull(branches.get(route.via()));
        search.extend(route, tree.getOrDefault(route.station(), List.of()));
      }
    }
    return new DistanceVector(new RouteTable(search.routes), List.copyOf(search.reaches));
  }

  private static final class Search {
    final List<Route> routes = new ArrayList<>();
    final List<Reach> reaches = new ArrayList<>();
    private final Set<NodeId> reached = new HashSet<>();

    Search(NodeId self) {
      reached.add(self);
    }

    /** Adds the stations that are one hop beyond a route, or beyond this station if it is null. */
    void extend(@Nullable Route base, List<Reach> beyond) {
      for (Reach reach : beyond.stream().sorted(Comparator.comparing(Reach::station)).toList()) {
        NodeId station = reach.station();
        if (routes.size() < MAX_STATIONS && reached.add(station)) {
          reaches.add(reach);
          routes.add(
              base == null
                  ? new Route(station, station, 1, reach.gateway())
                  : new Route(station, base.via(), base.hops() + 1, reach.gateway()));
        }
      }
    }
  }
}
