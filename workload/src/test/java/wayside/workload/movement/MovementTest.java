package wayside.workload.movement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MovementTest {
  private static final long SECOND = 1_000_000_000;
  private static final Stations SEVEN = Stations.hexagonal(7, 100);

  @Test
  void hexagonalStationsStartAtTheCentreAndGoOnDueEast() {
    assertThat(SEVEN.positions()).startsWith(new Position(0, 0), new Position(100, 0));
    assertThat(SEVEN.positions().get(2).distanceTo(new Position(50, 86.6))).isLessThan(0.01);
    assertThat(Stations.hexagonal(1000, 300).spacingMetres()).isCloseTo(300, within(1e-6));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Stations(List.of(new Position(0, 0), new Position(-0.0, 0))));
  }

  @Property(seed = "1", tries = 200)
  void findsTheStationThatAScanWould(
      @ForAll @IntRange(min = 1, max = 60) int count,
      @ForAll @IntRange(min = -600, max = 600) int x,
      @ForAll @IntRange(min = -600, max = 600) int y) {
    Stations stations = Stations.hexagonal(count, 100);
    Position point = new Position(x, y);
    assertThat(stations.positions().get(stations.nearest(point)).distanceTo(point))
        .isEqualTo(
            stations.positions().stream()
                .map(point::distanceTo)
                .min(Comparator.naturalOrder())
                .orElseThrow());
  }

  @Property(seed = "1", tries = 200)
  void theEndlessLatticeAgreesWithRingsOfStations(
      @ForAll @IntRange(min = -300, max = 300) int x,
      @ForAll @IntRange(min = -300, max = 300) int y) {
    Stations rings = Stations.hexagonal(127, 100);
    Lattice lattice = new Lattice(100);
    Position point = new Position(x, y);
    assertThat(lattice.positionOf(lattice.nearest(point)).distanceTo(point))
        .isCloseTo(rings.positionOf(rings.nearest(point)).distanceTo(point), within(1e-6));
  }

  @Test
  void aClientChangesStationWhenAnotherIsNearerByATenthOfTheSpacing() {
    double[] eastings = {0, 54, 56, 46, 44};
    Roaming roaming = new Roaming(SEVEN, client -> time -> new Position(eastings[(int) time], 0));
    assertThat(IntStream.range(0, 5).map(time -> roaming.stationOf(0, time)))
        .containsExactly(0, 0, 1, 1, 0);
    assertThat(roaming.changes()).isEqualTo(2);
  }

  @Property(seed = "1", tries = 200)
  void clientsKeepToTheSpeedAndTheCoveredArea(
      @ForAll MovementModel model,
      @ForAll @IntRange(min = 1, max = 20) int count,
      @ForAll long seed) {
    Stations stations = Stations.hexagonal(count, 100);
    Movement.Track track = model.among(stations, 10, seed).trackOf(3);
    Position before = track.at(0);
    double metres = 0;
    for (int second = 1; second <= 300; second++) {
      Position now = track.at(second * SECOND);
      assertThat(now.distanceTo(before)).isLessThan(10.001);
      assertThat(now.distanceTo(stations.positions().get(stations.nearest(now)))).isLessThan(125);
      metres += now.distanceTo(before);
      before = now;
    }
    assertThat(metres).isCloseTo(model == MovementModel.STILL ? 0 : 3000, within(500.0));
  }

  @ParameterizedTest
  @EnumSource
  void aPositionDependsOnlyOnSeedClientAndTime(MovementModel model) {
    Movement.Track asked = model.among(SEVEN, 10, 1).trackOf(5);
    for (long time : new long[] {50 * SECOND, Long.MAX_VALUE, 900 * SECOND, 70 * SECOND}) {
      assertThat(asked.at(time)).isEqualTo(model.among(SEVEN, 10, 1).trackOf(5).at(time));
    }
    assertThat(asked.at(SECOND))
        .isNotEqualTo(model.among(SEVEN, 10, 2).trackOf(5).at(SECOND))
        .isNotEqualTo(model.among(SEVEN, 10, 1).trackOf(6).at(SECOND));
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"STILL", "EAST_WEST"})
  void aMovingClientReachesEveryStation(MovementModel model) {
    Roaming roaming = new Roaming(SEVEN, model.among(SEVEN, 10, 1));
    Set<Integer> visited = new HashSet<>();
    for (int second = 0; second < 3000; second++) {
      visited.add(roaming.stationOf(0, second * SECOND));
    }
    assertThat(visited).hasSize(7);
  }

  @Test
  void anEastWestClientPassesARowOfStationsInOrder() {
    Stations row =
        new Stations(IntStream.range(0, 4).mapToObj(n -> new Position(100 * n, 0)).toList());
    Roaming roaming = new Roaming(row, MovementModel.EAST_WEST.among(row, 10, 1));
    Trip trip = Trips.observed(1, 0, 200 * SECOND, 1, roaming::stationOf).get(0);
    assertThat(trip.visits()).map(Trip.Visit::station).containsSequence(3, 2, 1, 0, 1, 2, 3);
  }

  @Test
  void aClientOfTheGridStaysOnTheStreets() {
    Movement.Track track = MovementModel.STREET_GRID.among(SEVEN, 7, 1).trackOf(0);
    for (int second = 0; second < 300; second++) {
      Position at = track.at(second * SECOND);
      double offStreet =
          Math.min(
              Math.abs(Math.IEEEremainder(at.x(), 50)), Math.abs(Math.IEEEremainder(at.y(), 50)));
      assertThat(offStreet).isLessThan(1e-6);
    }
  }
}
