package wayside.testbed.world;

import java.util.List;
import org.jspecify.annotations.Nullable;
import wayside.core.message.NodeId;
import wayside.core.station.Routes;

/**
 * One station's routes, found breadth first. Of equally short ones, that through the
 * lowest-numbered neighbour wins. Safe for many threads.
 */
final class ShortestRoutes implements Routes {
  private final StationSpecs specs;

  /** By station: 0 for the start, and for one that is out of reach. */
  private final int[] hops;

  private final int[] via;

  /** Those that have been asked for. Two threads may each make one, to no harm. */
  private final @Nullable Route[] known;

  private final @Nullable Route toGateway;

  /** Made when first wanted, since moving stations need new routes far more often than this. */
  private volatile @Nullable List<Route> all;

  /** Each row has a bit for each neighbour of its station. */
  ShortestRoutes(StationSpecs specs, long[][] rows, int start) {
    this.specs = specs;
    hops = new int[rows.length];
    via = new int[rows.length];
    known = new Route[rows.length];
    search(rows, start);
    int nearest = -1;
    for (int station : specs.gatewaysByName()) {
      if (hops[station] > 0 && (nearest < 0 || hops[station] < hops[nearest])) {
        nearest = station;
      }
    }
    toGateway = nearest < 0 ? null : routeTo(nearest);
  }

  private void search(long[][] rows, int start) {
    long[] seen = new long[rows[start].length];
    int[] queue = new int[rows.length];
    int length = 0;
    seen[start / Long.SIZE] = 1L << start;
    queue[length++] = start;
    for (int next = 0; next < length; next++) {
      int from = queue[next];
      for (int word = 0; word < seen.length; word++) {
        for (long unseen = rows[from][word] & ~seen[word]; unseen != 0; unseen &= unseen - 1) {
          int to = word * Long.SIZE + Long.numberOfTrailingZeros(unseen);
          hops[to] = hops[from] + 1;
          via[to] = from == start ? to : via[from];
          queue[length++] = to;
        }
        seen[word] |= rows[from][word];
      }
    }
  }

  @Override
  public @Nullable Route to(NodeId station) {
    int number = specs.numberOf(station);
    return number < 0 || hops[number] == 0 ? null : routeTo(number);
  }

  @Override
  public @Nullable Route toGateway() {
    return toGateway;
  }

  @Override
  public List<Route> all() {
    List<Route> sorted = all;
    if (sorted == null) {
      sorted = nearestFirst();
      all = sorted;
    }
    return sorted;
  }

  /** A counting sort by hops, which keeps the order of names. */
  private List<Route> nearestFirst() {
    int[] nextPlace = new int[hops.length + 1];
    for (int distance : hops) {
      nextPlace[distance + 1] += distance == 0 ? 0 : 1;
    }
    for (int distance = 1; distance < nextPlace.length; distance++) {
      nextPlace[distance] += nextPlace[distance - 1];
    }
    Route[] sorted = new Route[nextPlace[hops.length]];
    for (int station : specs.byName()) {
      if (hops[station] > 0) {
        sorted[nextPlace[hops[station]]++] = routeTo(station);
      }
    }
    return List.of(sorted);
  }

  private Route routeTo(int station) {
    Route route = known[station];
    if (route == null) {
      StationSpec spec = specs.get(station);
      route = new Route(spec.id(), specs.get(via[station]).id(), hops[station], spec.gateway());
      known[station] = route;
    }
    return route;
  }
}
