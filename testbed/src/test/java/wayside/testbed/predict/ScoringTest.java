package wayside.testbed.predict;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import wayside.workload.movement.MovementModel;
import wayside.workload.movement.Stations;
import wayside.workload.movement.Trip;
import wayside.workload.movement.Trips;

class ScoringTest {
  private static final int WEST = 4;
  private static final int CENTRE = 0;
  private static final int EAST = 1;
  private static final int NORTH_WEST = 3;

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "STILL")
  void learnedBeatsArrsesOnEveryModel(MovementModel model) {
    for (long seed = 1; seed <= 2; seed++) {
      List<PredictionScore> scores = Scoring.of(MadeUpTrips.of(model, seed));

      assertThat(of("learned", scores).handOffs()).isGreaterThan(5_000);
      assertThat(of("learned", scores).top1()).isGreaterThan(of("arrses", scores).top1());
    }
  }

  /** Each station sees about four hand-offs. */
  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "STILL")
  void whileItKnowsLittleLearnedStaysWithinTwoPointsOfArrses(MovementModel model) {
    double lead = 0;
    for (long seed = 1; seed <= 10; seed++) {
      List<PredictionScore> scores = Scoring.of(MadeUpTrips.of(model, 127, 50, 500, seed));
      lead += (of("learned", scores).top1() - of("arrses", scores).top1()) / 10;
    }

    assertThat(lead).isGreaterThan(-0.02);
  }

  @Test
  void onlyHandOffsThatFollowAnotherAreScored() {
    assertThat(score(List.of(trip(0, WEST, CENTRE, EAST), trip(0, WEST, CENTRE))))
        .allMatch(score -> score.handOffs() == 1 && score.top1() == 1);
  }

  @Test
  void aStationKnowsOnlyOfClientsThatLeftBeforeThisOneCame() {
    List<Trip> abreast = times(20, 0);
    List<Trip> oneByOne = times(20, 10);

    assertThat(of("learned", score(abreast)).first()).isZero();
    assertThat(of("learned", score(oneByOne)).first()).isBetween(15L, 19L);
  }

  private static List<Trip> times(int count, long apartNanos) {
    return IntStream.range(0, count)
        .mapToObj(i -> trip(i * apartNanos, WEST, CENTRE, NORTH_WEST))
        .toList();
  }

  private static Trip trip(long startNanos, int... stations) {
    return new Trip(
        startNanos,
        stations.length,
        IntStream.range(0, stations.length).mapToObj(i -> new Trip.Visit(i, stations[i])).toList());
  }

  private static List<PredictionScore> score(List<Trip> trips) {
    return Scoring.of(new Trips(Stations.hexagonal(7, 100).places(), trips));
  }

  private static PredictionScore of(String predictor, List<PredictionScore> scores) {
    return scores.stream().filter(s -> s.predictor().equals(predictor)).findFirst().orElseThrow();
  }
}
