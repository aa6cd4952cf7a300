package wayside.testbed.model;

import static wayside.testbed.model.Formula.Form.CORRECTED;
import static wayside.testbed.model.Formula.Form.PRINTED;
import static wayside.testbed.model.Formula.Quantity.LATENCY;
import static wayside.testbed.model.ModelParameter.Range.AMOUNT;
import static wayside.testbed.model.ModelParameter.Range.POSITIVE;
import static wayside.testbed.model.ModelParameter.Range.PROBABILITY;

import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Stream;
import wayside.testbed.model.Formula.Form;
import wayside.testbed.model.Formula.Quantity;
import wayside.testbed.model.ModelParameter.Range;

/**
 * Equations 6, 7 and 9 of the ZC paper, which puts no numbers into them. Density and range are
 * those of its simulations; the other defaults are only examples.
 */
final class ZcLuvModel {
  private static final ModelParameter LOCAL_HIT =
      new ModelParameter("local-hit", "Chance that a node has a copy", PROBABILITY, 0.1)
          .sweeping(0, 0.025, 0.05, 0.075, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5);
  private static final ModelParameter HOPS =
      new ModelParameter("hops", "Hops to the origin", Range.HOPS, 5);
  private static final ModelParameter DENSITY =
      new ModelParameter("density", "Nodes per square kilometre", POSITIVE, 31.1);
  private static final ModelParameter RANGE =
      new ModelParameter("range", "Radio range, in metres", POSITIVE, 250);
  private static final ModelParameter LOCAL_MS =
      new ModelParameter("local-ms", "Time to read a node's own copy", AMOUNT, 1);
  private static final ModelParameter ZONE_MS =
      new ModelParameter("zone-ms", "Time to fetch from a zone", AMOUNT, 20);
  private static final ModelParameter DISCOVERY_MS =
      new ModelParameter("discovery-ms", "Time to find a copy in a zone", AMOUNT, 10);
  private static final ModelParameter ORIGIN_MS =
      new ModelParameter("origin-ms", "Time to fetch from the origin", AMOUNT, 100);

  private static final ZoneModel ALONE = new ZoneModel(1);

  private ZcLuvModel() {}

  static Model model() {
    return new Model(
        "zc-luv",
        "Hops and latency: zone cooperation (ZC), and hops of CacheData.",
        List.of(LOCAL_HIT, HOPS, DENSITY, RANGE, LOCAL_MS, ZONE_MS, DISCOVERY_MS, ORIGIN_MS),
        Stream.of(
                bothForms("zc_hops", "zc", Quantity.HOPS, (in, form) -> hops(in, zone(in), form)),
                bothForms(
                    "cache_data_hops",
                    "cache-data",
                    Quantity.HOPS,
                    (in, form) -> hops(in, ALONE, form)),
                bothForms("zc_ms", "zc", LATENCY, ZcLuvModel::latency))
            .flatMap(List::stream)
            .toList(),
        List.of(
            "As printed, the chance of going to the origin has a stray factor, the hit ratio, so"
                + " that empty caches would cost nothing. The correction drops it.",
            "Both forms count a zone hit even after a local hit, as the paper does, which"
                + " overstates ZC's cost at high hit ratios.",
            "The paper gives no times and no distance to the origin. The defaults are examples."));
  }

  private static List<Formula> bothForms(
      String key, String scheme, Quantity quantity, ToDoubleBiFunction<Inputs, Form> equation) {
    List<Quantity> gives = List.of(quantity);
    return List.of(
        new Formula(
            key + "_printed", scheme, PRINTED, gives, in -> equation.applyAsDouble(in, PRINTED)),
        new Formula(
            key + "_corrected",
            scheme,
            CORRECTED,
            gives,
            in -> equation.applyAsDouble(in, CORRECTED)));
  }

  /** 6, which is 7 for a zone of one node. */
  private static double hops(Inputs in, ZoneModel zone, Form form) {
    double hops = zone.hit(in.get(LOCAL_HIT));
    for (int hop = 1; hop < in.get(HOPS); hop++) {
      hops += hop * remoteHit(in, zone, hop);
    }
    return hops + in.get(HOPS) * originHit(in, zone, form);
  }

  /** 9. */
  private static double latency(Inputs in, Form form) {
    ZoneModel zone = zone(in);
    double fromAnyZone = zone.hit(in.get(LOCAL_HIT));
    for (int hop = 1; hop < in.get(HOPS); hop++) {
      fromAnyZone += remoteHit(in, zone, hop);
    }
    return in.get(LOCAL_HIT) * in.get(LOCAL_MS)
        + fromAnyZone * (in.get(ZONE_MS) + in.get(DISCOVERY_MS))
        + originHit(in, zone, form) * in.get(ORIGIN_MS);
  }

  private static double remoteHit(Inputs in, ZoneModel zone, int hop) {
    return allMiss(in, zone, hop) * (1 - allMiss(in, zone, 1));
  }

  private static double originHit(Inputs in, ZoneModel zone, Form form) {
    return allMiss(in, zone, in.get(HOPS)) * (form == PRINTED ? in.get(LOCAL_HIT) : 1);
  }

  /** The chance that no node in so many zones has a copy. */
  private static double allMiss(Inputs in, ZoneModel zone, double zones) {
    return StrictMath.pow(1 - in.get(LOCAL_HIT), zone.nodes() * zones);
  }

  private static ZoneModel zone(Inputs in) {
    return ZoneModel.of(in.get(DENSITY), in.get(RANGE) / 1000);
  }
}
