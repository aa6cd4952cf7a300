package wayside.core.scheme.fccs;

import wayside.core.route.Neighbourhood;
import wayside.core.route.Paths;
import wayside.core.route.RouteWalk;
import wayside.core.station.Keep;
import wayside.core.station.Miss;
import wayside.core.station.Parameter;
import wayside.core.station.Passing;
import wayside.core.station.Scheme;
import wayside.core.station.Station;
import wayside.core.store.Copy;
import wayside.core.store.DocumentId;

/**
 * The fuzzy cooperative caching scheme for mobile ad hoc networks. Each station that a document
 * passes keeps the body or only a path, by how well its tags suit the station and how many hops it
 * saves per KB. A miss follows the paths of the requester and of each station on the route, and
 * popular copies are fetched again as they expire.
 */
public final class Fccs implements Scheme {
  private final Station station;
  private final RouteWalk walk;
  private final Paths paths;
  private final FccsRules rules;
  private final Prefetcher prefetcher;

  public Fccs(Station station) {
    this.station = station;
    this.walk = new RouteWalk(station);
    this.paths = new Paths(station, station.tuning().count(Parameter.PATH_HOPS));
    this.rules = new FccsRules(station.self().tags(), station.tuning());
    this.prefetcher = new Prefetcher(station);
  }

  @Override
  public void locate(Miss miss) {
    paths.follow(miss, () -> walk.onward(miss));
  }

  @Override
  public Keep keeps(Passing passing) {
    return switch (rules.methodFor(passing)) {
      case DATA_I -> cacheData(passing, Parameter.NEIGHBOURHOOD_I);
      case DATA_J -> cacheData(passing, Parameter.NEIGHBOURHOOD_J);
      case DATA_K -> cacheData(passing, Parameter.NEIGHBOURHOOD_K);
      case PATH -> cachePath(passing);
    };
  }

  private Keep cacheData(Passing passing, Parameter neighbourhood) {
    return new Neighbourhood(station.tuning().count(neighbourhood)).standingOf(passing);
  }

  /** A path needs a copy at its end: a close one that exists already, or else the requester's. */
  private Keep cachePath(Passing passing) {
    if (paths.noteSource(passing)) {
      return Keep.NO;
    }
    paths.noteRequester(passing);
    return passing.isForOwnClient() ? cacheData(passing, Parameter.NEIGHBOURHOOD_K) : Keep.NO;
  }

  @Override
  public void stored(Copy copy) {
    prefetcher.stored(copy);
  }

  @Override
  public void dropped(DocumentId document) {
    prefetcher.dropped(document);
  }
}
