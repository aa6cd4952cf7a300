package wayside.testbed.world;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import wayside.testbed.scenario.Keys;
import wayside.testbed.scenario.Point;
import wayside.workload.movement.Movement;
import wayside.workload.movement.Position;
import wayside.workload.movement.Waypoints;

/**
 * Stations that move, each with a client of its own, and gateways that stand in the middles of
 * equal cells. Those within radio range are neighbours.
 */
final class MovingTopology implements Topology {
  private final StationSpecs specs;
  private final List<Movement.Track> tracks = new ArrayList<>();
  private final int walkers;
  private final Waypoints area;
  private final double rangeMetres;
  private final Duration step;

  MovingTopology(Point point, StationSpecRules rules, long seed) {
    walkers = point.get(Keys.NODES);
    rangeMetres = point.get(Keys.RANGE);
    step = point.get(Keys.STEP);
    area =
        new Waypoints(
            point.get(Keys.WIDTH),
            point.get(Keys.HEIGHT),
            point.get(Keys.NODE_SPEED),
            point.get(Keys.PAUSE),
            seed);
    List<StationSpec> all = new ArrayList<>();
    for (int walker = 0; walker < walkers; walker++) {
      all.add(rules.spec("n" + walker, null, false, true));
      tracks.add(area.trackOf(walker));
    }
    int gateways = point.find(Keys.GATEWAYS).orElse(1);
    int side = (int) Math.sqrt(gateways);
    if (side * side != gateways) {
      throw point.wrong(
          Keys.GATEWAYS, "they stand in a square grid, so there must be 1, 4, 9 or the like");
    }
    for (int gateway = 0; gateway < gateways; gateway++) {
      int column = gateway / side;
      Position place =
          new Position(
              (column + 0.5) * area.widthMetres() / side,
              (gateway % side + 0.5) * area.heightMetres() / side);
      all.add(rules.spec("g" + gateway, place, true, false));
      tracks.add(time -> place);
    }
    specs = rules.complete(all);
  }

  @Override
  public StationSpecs specs() {
    return specs;
  }

  @Override
  public Graph graphAt(long timeNanos) {
    Position[] places = tracks.stream().map(track -> track.at(timeNanos)).toArray(Position[]::new);
    return Graph.of(specs, (low, high) -> places[low].distanceTo(places[high]) <= rangeMetres);
  }

  @Override
  public Optional<Duration> step() {
    return Optional.of(step);
  }

  @Override
  public Whereabouts whereabouts() {
    // Tracks of its own, because requests are read a little ahead of the graph's time.
    List<Movement.Track> own = IntStream.range(0, walkers).mapToObj(area::trackOf).toList();
    return new Whereabouts() {
      @Override
      public int stationOf(int client, long timeNanos) {
        return client % walkers;
      }

      @Override
      public Position shareOfArea(int client, long timeNanos) {
        Position place = own.get(client % walkers).at(timeNanos);
        return new Position(place.x() / area.widthMetres(), place.y() / area.heightMetres());
      }
    };
  }
}
