package wayside.testbed.model;

import static wayside.testbed.model.Formula.DELAY_AND_ENERGY;
import static wayside.testbed.model.Formula.Form.ONLY;
import static wayside.testbed.model.Formula.Quantity.DELAY;
import static wayside.testbed.model.Formula.Quantity.ENERGY;
import static wayside.testbed.model.ModelParameter.Range.POSITIVE;
import static wayside.testbed.model.ModelParameter.Range.PROBABILITY;

import java.util.List;
import java.util.stream.IntStream;
import wayside.testbed.model.ModelParameter.Range;

/** Equations 4.1 to 4.10 of the fuzzy proxy paper, with the values of its Table 4.2. */
final class FuzzyProxyModel {
  private static final ModelParameter LOCAL_HIT =
      new ModelParameter("local-hit", "Chance that a client has a copy", PROBABILITY, 0.25)
          .sweeping(0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5);
  private static final ModelParameter RADIUS =
      new ModelParameter("radius", "Radius of a zone, in hops", Range.HOPS, 3).sweeping(3, 4, 5);
  private static final ModelParameter HOPS =
      new ModelParameter("hops", "Hops to the origin", Range.HOPS, 20);
  private static final ModelParameter DENSITY =
      new ModelParameter("density", "Nodes per square hop", POSITIVE, 1);
  private static final ModelParameter ZONE_HIT =
      new ModelParameter("zone-hit", "Chance that a node in the zone has a copy", PROBABILITY, 0.1);
  private static final ModelParameter PROXY_HIT =
      new ModelParameter(
          "proxy-hit", "Chance that the client's proxy has a copy", PROBABILITY, 0.75);
  private static final ModelParameter PROFILE_HIT =
      new ModelParameter("profile-hit", "Chance that the proxy knows a holder", PROBABILITY, 0.85);

  private FuzzyProxyModel() {}

  static Model model() {
    return new Model(
        "fuzzy-proxy",
        "Delay in hops and energy in messages: the fuzzy proxy scheme and three others.",
        List.of(LOCAL_HIT, RADIUS, HOPS, DENSITY, ZONE_HIT, PROXY_HIT, PROFILE_HIT),
        List.of(
            new Formula("simple", "simple", ONLY, DELAY_AND_ENERGY, FuzzyProxyModel::simple),
            new Formula(
                "hop_by_hop", "hop-by-hop", ONLY, DELAY_AND_ENERGY, FuzzyProxyModel::hopByHop),
            new Formula("zone_delay", "zone", ONLY, List.of(DELAY), FuzzyProxyModel::zoneDelay),
            new Formula("zone_energy", "zone", ONLY, List.of(ENERGY), FuzzyProxyModel::zoneEnergy),
            new Formula("fuzzy", "fuzzy", ONLY, DELAY_AND_ENERGY, FuzzyProxyModel::fuzzy)),
        List.of(
            "Delay and energy are the same figure for every scheme but zone.",
            "Equation 4.9 is taken from its second line, since its first has the proxy's hit ratio"
                + " where the profile's belongs.",
            "The fuzzy scheme's hit ratios are the paper's assumptions, and its energy leaves out"
                + " the messages that push documents."));
  }

  /** 4.1 and 4.2. */
  private static double simple(Inputs in) {
    return miss(in) * in.get(HOPS);
  }

  /** 4.5 and 4.6 as a sum, since their closed form divides by a hit ratio that may be 0. */
  private static double hopByHop(Inputs in) {
    return IntStream.rangeClosed(1, (int) in.get(HOPS))
        .mapToDouble(hop -> StrictMath.pow(miss(in), hop))
        .sum();
  }

  /** 4.7. */
  private static double zoneDelay(Inputs in) {
    double found = zone(in).hit(in.get(ZONE_HIT));
    return miss(in) * (found * in.get(RADIUS) + (1 - found) * in.get(HOPS));
  }

  /** 4.8. */
  private static double zoneEnergy(Inputs in) {
    double found = zone(in).hit(in.get(ZONE_HIT));
    return miss(in) * (zone(in).nodes() + (1 - found) * in.get(HOPS));
  }

  /** 4.9 and 4.10. */
  private static double fuzzy(Inputs in) {
    double known = in.get(PROFILE_HIT);
    double pastProxy = known * (in.get(RADIUS) + 1) / 2 + (1 - known) * in.get(HOPS);
    return miss(in) * (in.get(PROXY_HIT) + (1 - in.get(PROXY_HIT)) * pastProxy);
  }

  private static double miss(Inputs in) {
    return 1 - in.get(LOCAL_HIT);
  }

  private static ZoneModel zone(Inputs in) {
    return ZoneModel.of(in.get(DENSITY), in.get(RADIUS));
  }
}
