package wayside.node.originMap;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import wayside.core.message.NodeId;
import wayside.core.station.Routes;

/** One station's routes at one moment. Immutable. */
public final class RouteTable implements Routes {
  public static final RouteTable EMPTY = new RouteTable(List.of());

  private final List<Route> all;
  private final Map<NodeId, Route> byStation = new HashMap<>();

  public RouteTable(Collection<Route> routes) {
    all = routes.stream().sorted(Route.NEAREST_FIRST).toList();
    all.forEach(route -> byStation.put(route.station(), route));
  }

  @Override
  public @Nullable Route to(NodeId station) {
    return byStation.get(station);
  }

  @Override
  public List<Route> all() {
    return all;
  }
}
