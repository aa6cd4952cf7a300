package wayside.core.scheme.fuzzy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import wayside.core.message.NodeId;
import wayside.core.movement.Position;
import wayside.core.prediction.Forecast;
import wayside.core.station.CapacityClass;
import wayside.core.station.Profile;
import wayside.core.station.Tuning;

class FuzzyRulesTest {
  private final FuzzyRules rules =
      new FuzzyRules(
          new Profile(new NodeId("a"), Position.metres(0, 0), 1000, null), Tuning.STANDARD);

  @ParameterizedTest
  @CsvSource({
    "VH, AMC,    AMC,    PMC+AH",
    "H,  AMC,    PMC+AH, AHC",
    "M,  PMC+AH, AHC,    PHC",
    "L,  AHC,    PHC,    NC",
    "VL, PHC,    NC,     NC"
  })
  void allFifteenCells(Direction direction, String large, String medium, String small) {
    assertThat(FuzzyRules.method(direction, CapacityClass.LARGE).label()).isEqualTo(large);
    assertThat(FuzzyRules.method(direction, CapacityClass.MEDIUM).label()).isEqualTo(medium);
    assertThat(FuzzyRules.method(direction, CapacityClass.SMALL).label()).isEqualTo(small);
  }

  @ParameterizedTest
  @CsvSource({
    "0, VL", "0.2499, VL", "0.25, L", "0.3999, L", "0.4, M",
    "0.5999, M", "0.6, H", "0.7999, H", "0.8, VH", "1, VH"
  })
  void directionSets(double membership, Direction expected) {
    assertThat(Direction.of(membership, Tuning.STANDARD)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({"1500,, LARGE", "1499,, MEDIUM", "501,, MEDIUM", "500,, SMALL", "1, LARGE, LARGE"})
  void capacitySets(long bytes, CapacityClass declared, CapacityClass expected) {
    Profile neighbour = new Profile(new NodeId("b"), null, bytes, declared);

    assertThat(rules.judge(Forecast.NONE, neighbour).capacity()).isEqualTo(expected);
  }

  @Test
  void aNeighbourOfWhichNothingCanBeSaidIsLow() {
    Profile east = new Profile(new NodeId("b"), null, 1000, null);
    Profile other = new Profile(new NodeId("c"), null, 1000, null);
    Forecast eastward = Forecast.of(Map.of(east.id(), 1.0));

    assertThat(rules.judge(eastward, east).direction()).isEqualTo(Direction.VH);
    assertThat(rules.judge(eastward, other).direction()).isEqualTo(Direction.L);
    assertThat(rules.judge(Forecast.NONE, east).direction()).isEqualTo(Direction.L);
  }
}
