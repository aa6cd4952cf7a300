package wayside.core.scheme.fuzzy;

import static wayside.core.scheme.fuzzy.CacheMethod.AHC;
import static wayside.core.scheme.fuzzy.CacheMethod.AMC;
import static wayside.core.scheme.fuzzy.CacheMethod.NC;
import static wayside.core.scheme.fuzzy.CacheMethod.PHC;
import static wayside.core.scheme.fuzzy.CacheMethod.PMC_AH;

import org.jspecify.annotations.Nullable;
import wayside.core.movement.Position;
import wayside.core.prediction.Forecast;
import wayside.core.station.CapacityClass;
import wayside.core.station.Parameter;
import wayside.core.station.Profile;
import wayside.core.station.Tuning;

/** The fuzzy controller: from a client's forecast and a neighbour's profile to a cache method. */
record FuzzyRules(Profile self, Tuning tuning) {
  /** The inputs of the rule table for one neighbour, and how they came about. */
  record Verdict(
      @Nullable Double bearingDegrees,
      @Nullable Double membership,
      Direction direction,
      CapacityClass capacity) {
    CacheMethod method() {
      return FuzzyRules.method(direction, capacity);
    }
  }

  /** The paper's Table 3.2. */
  static CacheMethod method(Direction direction, CapacityClass capacity) {
    return switch (direction) {
      case VH -> row(capacity, AMC, AMC, PMC_AH);
      case H -> row(capacity, AMC, PMC_AH, AHC);
      case M -> row(capacity, PMC_AH, AHC, PHC);
      case L -> row(capacity, AHC, PHC, NC);
      case VL -> row(capacity, PHC, NC, NC);
    };
  }

  private static CacheMethod row(
      CapacityClass capacity, CacheMethod large, CacheMethod medium, CacheMethod small) {
    return switch (capacity) {
      case LARGE -> large;
      case MEDIUM -> medium;
      case SMALL -> small;
    };
  }

  Verdict judge(Forecast forecast, Profile neighbour) {
    Double bearing = Position.bearing(self.position(), neighbour.position());
    Double membership = forecast.membership(neighbour.id());
    Direction direction = membership == null ? Direction.L : Direction.of(membership, tuning);
    return new Verdict(bearing, membership, direction, capacityOf(neighbour));
  }

  /** By size, not free space: a warm cache is always full. */
  private CapacityClass capacityOf(Profile neighbour) {
    CapacityClass declared = neighbour.capacityClass();
    if (declared != null) {
      return declared;
    }
    double ratio = (double) neighbour.capacityBytes() / self.capacityBytes();
    if (ratio >= tuning.number(Parameter.LARGE_RATIO)) {
      return CapacityClass.LARGE;
    }
    return ratio <= tuning.number(Parameter.SMALL_RATIO)
        ? CapacityClass.SMALL
        : CapacityClass.MEDIUM;
  }
}
