package wayside.testbed.world;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import wayside.core.message.NodeId;
import wayside.testbed.scenario.Keys;
import wayside.testbed.scenario.Point;
import wayside.workload.movement.Position;
import wayside.workload.movement.Trips;
import wayside.workload.traffic.Traffic;
import wayside.workload.traffic.TripTraffic;
import wayside.workload.traffic.ZipfTraffic;

/** The stations of a movement file, whichever of its trips a run takes, and a trip per client. */
final class RecordedTopology implements Topology {
  private final StationSpecs specs;
  private final Graph graph;
  private final Trips trips;
  private final Traffic traffic;

  /** Takes the traffic that so many clients would make if they were always there. */
  RecordedTopology(
      Point point, StationSpecRules rules, Trips file, IntFunction<Traffic> trafficOf, long seed) {
    List<Trips.Place> places = file.places();
    specs = specs(point, rules, places);
    graph = Graph.of(specs, (low, high) -> places.get(low).neighbours().contains(high));
    int count = point.find(Keys.TRIPS).orElse(file.all().size());
    if (count > file.all().size()) {
      throw point.wrong(Keys.TRIPS, "the file has only " + file.all().size());
    }
    Trips drawn = file.drawn(count, seed);
    Traffic asked = trafficOf.apply(count);
    if (asked instanceof ZipfTraffic wishes) {
      Optional<Duration> window = point.find(Keys.START_WITHIN);
      trips = window.map(time -> drawn.startedWithin(time.toNanos(), seed)).orElse(drawn);
      traffic = new TripTraffic(wishes, trips);
    } else {
      trips = TripTraffic.dealt(drawn, asked);
      traffic = asked;
    }
  }

  Trips trips() {
    return trips;
  }

  Traffic traffic() {
    return traffic;
  }

  @Override
  public StationSpecs specs() {
    return specs;
  }

  @Override
  public Graph graphAt(long timeNanos) {
    return graph;
  }

  @Override
  public Whereabouts whereabouts() {
    return new Whereabouts() {
      @Override
      public int stationOf(int client, long timeNanos) {
        return trips.all().get(client).stationAt(timeNanos);
      }

      @Override
      public Position shareOfArea(int client, long timeNanos) {
        throw new IllegalStateException("A recorded topology takes no shift-grid");
      }
    };
  }

  private static StationSpecs specs(Point point, StationSpecRules rules, List<Trips.Place> places) {
    if (places.size() > Keys.MAX_STATIONS) {
      throw point.wrong(
          Keys.MOVEMENT_FILE,
          "it needs %s stations, and the limit is %s; widen topology.spacing or use a part of it"
              .formatted(places.size(), Keys.MAX_STATIONS));
    } else if (point.get(Keys.SHIFT_GRID) > 1) {
      throw point.wrong(Keys.SHIFT_GRID, "it is not for a recorded topology");
    }
    int gateways = FixedTopology.gateways(point, places.size(), places.size());
    boolean ownNames = places.stream().map(Trips.Place::name).allMatch(NodeId::isValid);
    List<StationSpec> all = new ArrayList<>();
    for (Trips.Place place : places) {
      String name = ownNames ? place.name() : "n" + all.size();
      all.add(rules.spec(name, place.position(), all.size() < gateways, true));
    }
    return rules.complete(all);
  }
}
