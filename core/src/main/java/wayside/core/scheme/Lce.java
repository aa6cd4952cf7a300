package wayside.core.scheme;

import wayside.core.station.Keep;
import wayside.core.station.Passing;
import wayside.core.station.Station;

/**
 * Leave copy everywhere, as a plain hierarchy of caches does. Any station on the route may answer,
 * and every station that the reply goes through keeps a copy.
 */
final class Lce extends HopByHop {
  Lce(Station station) {
    super(station);
  }

  @Override
  public Keep keeps(Passing passing) {
    return Keep.PRIMARY;
  }
}
