package wayside.core.scheme;

import wayside.core.route.RouteWalk;
import wayside.core.station.Keep;
import wayside.core.station.Miss;
import wayside.core.station.Passing;
import wayside.core.station.Scheme;
import wayside.core.station.Station;

/**
 * Hop-by-hop resolution, a baseline of the fuzzy proxy paper (Bae, 2009). Any station on the route
 * to the origin may answer, and only the requester keeps a copy.
 */
class HopByHop implements Scheme {
  final RouteWalk walk;

  HopByHop(Station station) {
    this.walk = new RouteWalk(station);
  }

  @Override
  public final void locate(Miss miss) {
    walk.onward(miss);
  }

  @Override
  public Keep keeps(Passing passing) {
    return Keep.when(passing.isForOwnClient());
  }
}
