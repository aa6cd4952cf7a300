package wayside.core.scheme;

import wayside.core.station.Keep;
import wayside.core.station.Parameter;
import wayside.core.station.Passing;
import wayside.core.station.Station;

/**
 * Probabilistic caching, from the literature on information-centric networks. The x-th of the c
 * stations that a reply goes through keeps it with a chance of x/c, which leaves the caches near
 * the origin to the requests that have no other.
 */
final class ProbCache extends HopByHop {
  private final Station station;

  ProbCache(Station station) {
    super(station);
    this.station = station;
  }

  @Override
  public Keep keeps(Passing passing) {
    int x = passing.source() == null ? walk.hopsToGateway() + 1 : passing.copy().hops();
    int c = x + passing.trail().size();
    double chance = station.tuning().number(Parameter.KEEP_CHANCE) * x / c;
    return Keep.when(station.random().nextDouble() < chance);
  }
}
