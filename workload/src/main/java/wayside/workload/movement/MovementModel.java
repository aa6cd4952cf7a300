package wayside.workload.movement;

import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import wayside.workload.seed.Seeds;

/** Made-up ways to move, at a steady speed, inside the area that the stations cover. */
public enum MovementModel {
  /** Stands at a random place. */
  STILL,
  /** Crosses the area from edge to edge, with a new heading each time. */
  STRAIGHT,
  /** Heads for one random place after another, with no pause. */
  RANDOM_WAYPOINT,
  /** Follows streets that are half the stations' spacing apart. */
  STREET_GRID,
  /** Runs short errands, and often goes back the way it came. */
  WALKER,
  /** Drives to and from a few busy places, with one turn on the way. */
  TAXI,
  /** Drives due east to the edge, back to the western one, and so on. */
  EAST_WEST;

  private static final double MAX_METRES_PER_SECOND = 1000;

  public Movement among(Stations stations, double metresPerSecond, long seed) {
    if (!(metresPerSecond >= 0 && metresPerSecond <= MAX_METRES_PER_SECOND)) {
      throw new IllegalArgumentException("the speed must be 0 to 1000 m/s, not " + metresPerSecond);
    }
    Area area = new Area(stations);
    long movementSeed = Seeds.derive(seed, "movement");
    return client ->
        new LegTrack(
            random -> turningPoints(stations, area, random, Seeds.derive(seed, "town")),
            this == STILL ? 0 : metresPerSecond,
            stations.spacingMetres(),
            Seeds.derive(movementSeed, client));
  }

  /** The name that users write, such as {@code street-grid}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private Supplier<Position> turningPoints(
      Stations stations, Area area, UniformRandomProvider random, long townSeed) {
    return switch (this) {
      case STILL, RANDOM_WAYPOINT -> () -> area.anywhere(random);
      case STRAIGHT -> new EdgeTurns(area, random);
      case STREET_GRID -> new Streets(stations, area, random);
      case EAST_WEST -> eastAndWest(area, area.anywhere(random));
      case WALKER -> new Strolls(stations, area, random);
      case TAXI -> new Fares(area, random, townSeed);
    };
  }

  private static Supplier<Position> eastAndWest(Area area, Position start) {
    Position east = area.exit(start, new Position(start.x() + 1, start.y()));
    Position west = area.exit(start, new Position(start.x() - 1, start.y()));
    return Stream.concat(
                Stream.of(start), Stream.iterate(east, end -> end.equals(east) ? west : east))
            .iterator()
        ::next;
  }
}
