package wayside.core.scheme.adaptive;

import java.util.List;
import java.util.concurrent.TimeUnit;
import wayside.core.station.Parameter;
import wayside.core.station.Routes.Route;
import wayside.core.station.Station;

/** The stations that this one exchanges digests with, and how often. */
record DigestPeers(Station station) {
  static final int MAX_STATIONS = 64;

  private static final long SHORTEST_DELAY_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final long LONGEST_DELAY_NANOS = TimeUnit.MINUTES.toNanos(10);

  /** Nearest first. */
  List<Route> members() {
    int radius = station.tuning().count(Parameter.RADIUS);
    return station.routes().all().stream()
        .takeWhile(route -> route.hops() <= radius)
        .limit(MAX_STATIONS)
        .toList();
  }

  /**
   * How long changes are gathered for a station so far away. On a plane, telling all stations at a
   * distance takes messages in proportion to its square. With the cube, far ones cost least.
   */
  long delayNanos(int hops) {
    long toNeighbour =
        Math.max(station.tuning().nanos(Parameter.INDEX_DELAY), SHORTEST_DELAY_NANOS);
    return Math.min(toNeighbour * hops * hops * hops, LONGEST_DELAY_NANOS);
  }
}
