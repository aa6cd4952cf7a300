package wayside.core.scheme.fccs;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import wayside.core.station.Parameter;
import wayside.core.station.Passing;
import wayside.core.station.Tuning;
import wayside.core.store.Copy;

/** The fuzzy controller: from a document's similarity and utility to a way of caching it. */
final class FccsRules {
  /** CacheData with the neighbourhood i, j or k, or CachePath. */
  enum Method {
    DATA_I,
    DATA_J,
    DATA_K,
    PATH
  }

  /** The paper's Table 3.1. Rows are similarity and columns utility, both high, medium, low. */
  private static final Method[][] TABLE = {
    {Method.DATA_I, Method.DATA_J, Method.DATA_K},
    {Method.DATA_J, Method.DATA_K, Method.PATH},
    {Method.DATA_K, Method.PATH, Method.PATH}
  };

  /** Three fuzzy sets, each of which falls to nothing where the next one peaks. */
  private record Sets(double low, double medium, double high) {
    /** In the order of the table. */
    double[] memberships(double value) {
      double inLow = 1 - rise(value, low, medium);
      double inHigh = rise(value, medium, high);
      return new double[] {inHigh, 1 - inLow - inHigh, inLow};
    }

    private static double rise(double value, double from, double to) {
      if (value <= from) {
        return 0;
      }
      return value >= to ? 1 : (value - from) / (to - from);
    }
  }

  private final Set<String> interests;
  private final Sets similarities;
  private final Sets utilities;

  FccsRules(List<String> interests, Tuning tuning) {
    this.interests = Set.copyOf(interests);
    this.similarities =
        new Sets(
            tuning.number(Parameter.SIMILARITY_LOW),
            tuning.number(Parameter.SIMILARITY_MEDIUM),
            tuning.number(Parameter.SIMILARITY_HIGH));
    this.utilities =
        new Sets(
            tuning.number(Parameter.UTILITY_LOW),
            tuning.number(Parameter.UTILITY_MEDIUM),
            tuning.number(Parameter.UTILITY_HIGH));
  }

  Method methodFor(Passing passing) {
    return method(similarity(passing.tags()), utility(passing.copy()));
  }

  /** A rule is as strong as its weaker premise, and the strongest wins; of equals, the first. */
  Method method(double similarity, double utility) {
    double[] rows = similarities.memberships(similarity);
    double[] columns = utilities.memberships(utility);
    Method strongest = Method.PATH;
    double best = 0;
    for (int row = 0; row < rows.length; row++) {
      for (int column = 0; column < columns.length; column++) {
        double strength = Math.min(rows[row], columns[column]);
        if (strength > best) {
          strongest = TABLE[row][column];
          best = strength;
        }
      }
    }
    return strongest;
  }

  /** Dice's coefficient, equation 3.1. */
  double similarity(List<String> tags) {
    Set<String> distinct = new HashSet<>(tags);
    int total = distinct.size() + interests.size();
    distinct.retainAll(interests);
    return total == 0 ? 0 : 2.0 * distinct.size() / total;
  }

  /** Hops per KB, equation 3.2. A size of 0 is unknown, and may be huge. */
  private static double utility(Copy copy) {
    return copy.sizeBytes() == 0 ? 0 : copy.hops() * 1024.0 / copy.sizeBytes();
  }
}
