package wayside.testbed.model;

import static wayside.testbed.model.Formula.DELAY_AND_ENERGY;
import static wayside.testbed.model.Formula.Form.CORRECTED;
import static wayside.testbed.model.Formula.Form.ONLY;
import static wayside.testbed.model.Formula.Form.PRINTED;
import static wayside.testbed.model.Formula.Quantity.DELAY;
import static wayside.testbed.model.Formula.Quantity.ENERGY;
import static wayside.testbed.model.ModelParameter.Range.AMOUNT;
import static wayside.testbed.model.ModelParameter.Range.POSITIVE;
import static wayside.testbed.model.ModelParameter.Range.PROBABILITY;

import java.util.List;
import java.util.function.ToDoubleFunction;
import wayside.testbed.model.Formula.Form;
import wayside.testbed.model.ModelParameter.Range;

/** Equations 4.1 to 4.7 of the FCCS paper, with the values of its Table 4.2. */
final class FccsModel {
  private static final ModelParameter HOPS =
      new ModelParameter("hops", "Hops to the origin", Range.HOPS, 20).sweeping(10, 15, 20, 25);
  private static final ModelParameter RADIUS =
      new ModelParameter("radius", "Radius of a zone, in hops", Range.HOPS, 3).sweeping(3, 4, 5, 6);
  private static final ModelParameter DENSITY =
      new ModelParameter("density", "Nodes per square hop", POSITIVE, 0.6);
  private static final ModelParameter LOCAL_HIT =
      new ModelParameter("local-hit", "Chance that a node has a copy", PROBABILITY, 0.5);
  private static final ModelParameter ZONE_HIT =
      new ModelParameter(
          "zone-hit", "Chance that a node in the zone has a copy", PROBABILITY, 0.07);
  private static final ModelParameter FORWARDER_HIT =
      new ModelParameter(
          "forwarder-hit", "Chance that a node past the zone answers", PROBABILITY, 0.02);
  private static final ModelParameter PATH_HIT =
      new ModelParameter("path-hit", "Chance that a node knows a path to a copy", PROBABILITY, 0.2);
  private static final ModelParameter PATH_STALE =
      new ModelParameter("path-stale", "Chance that such a path is of no use", PROBABILITY, 0.012);
  private static final ModelParameter PATH_HOPS =
      new ModelParameter("path-hops", "Mean length of such a path", POSITIVE, 3);
  private static final ModelParameter GAIN =
      new ModelParameter("gain", "What case A adds to FCCS's local hit ratio", PROBABILITY, 0.08);
  private static final ModelParameter RATE =
      new ModelParameter("rate", "Requests per minute", AMOUNT, 6);
  private static final ModelParameter TTL_MINUTES =
      new ModelParameter("ttl-minutes", "Lifetime of a document", POSITIVE, 300);
  private static final ModelParameter POPULAR =
      new ModelParameter("popular", "Share of requests for popular documents", PROBABILITY, 0.55);
  private static final ModelParameter REUSE =
      new ModelParameter(
          "reuse", "Chance that one is asked for after it expires", PROBABILITY, 0.9);

  private static final double ROUNDING_NOISE = 1e-12;

  private FccsModel() {}

  static Model model() {
    return new Model(
        "fccs",
        "Delay in hops and energy in messages: FCCS, HybridCache and COOP.",
        List.of(
            HOPS,
            RADIUS,
            DENSITY,
            LOCAL_HIT,
            ZONE_HIT,
            FORWARDER_HIT,
            PATH_HIT,
            PATH_STALE,
            PATH_HOPS,
            GAIN,
            RATE,
            TTL_MINUTES,
            POPULAR,
            REUSE),
        List.of(
            new Formula("hybrid", "hybrid", ONLY, DELAY_AND_ENERGY, FccsModel::hybrid),
            new Formula("coop_delay", "coop", ONLY, List.of(DELAY), FccsModel::coopDelay),
            coopEnergy("coop_energy_printed", PRINTED),
            coopEnergy("coop_energy_corrected", CORRECTED),
            fccs("fccs_a_printed", "fccs (A)", PRINTED, in -> in.get(GAIN)),
            fccs("fccs_a_corrected", "fccs (A)", CORRECTED, in -> in.get(GAIN)),
            fccs("fccs_b_printed", "fccs (B)", PRINTED, in -> 0),
            fccs("fccs_b_corrected", "fccs (B)", CORRECTED, in -> 0)),
        List.of(
            "Delay and energy are the same figure for every scheme but coop. Case A assumes that"
                + " FCCS caches better than the others, and case B does not.",
            "As printed, the chance that an FCCS node cannot answer multiplies two cases that"
                + " exclude each other: a useless path, and no path. The correction adds them.",
            "As printed, equation 4.4 charges COOP for the way past the zone even after a local"
                + " hit. The correction does not, like the first form of 4.3, which gives the"
                + " delay.",
            "The hit ratio from prefetching, equation 4.7, is rounded to a hundredth as in the"
                + " paper."));
  }

  /** 4.1 and 4.2. */
  private static double hybrid(Inputs in) {
    double stale = in.get(PATH_STALE);
    double byPath = in.get(PATH_HOPS) * (1 - stale + in.get(HOPS) * stale);
    double path = in.get(PATH_HIT);
    return (1 - in.get(LOCAL_HIT)) * (path * byPath + (1 - path) * in.get(HOPS));
  }

  /** 4.3, in its first form. */
  private static double coopDelay(Inputs in) {
    double found = zone(in).hit(in.get(ZONE_HIT));
    return (1 - in.get(LOCAL_HIT)) * (found * in.get(RADIUS) + (1 - found) * pastZone(in));
  }

  /** 4.4. */
  private static Formula coopEnergy(String key, Form form) {
    return new Formula(key, "coop", form, List.of(ENERGY), in -> coopEnergy(in, form));
  }

  private static double coopEnergy(Inputs in, Form form) {
    double miss = 1 - in.get(LOCAL_HIT);
    double found = zone(in).hit(in.get(ZONE_HIT));
    double onward = (1 - found) * pastZone(in);
    return miss * found * zone(in).nodes() + (form == PRINTED ? onward : miss * onward);
  }

  /** The hops of a request that the zone cannot answer: the bracket of 4.3 and 4.4. */
  private static double pastZone(Inputs in) {
    int rest = (int) (in.get(HOPS) - in.get(RADIUS));
    if (rest < 1) {
      throw new IllegalArgumentException(
          "the origin must lie outside the zone, which it does not with "
              + in.describe(List.of(HOPS, RADIUS)));
    }
    double answers = in.get(FORWARDER_HIT);
    double hops = in.get(RADIUS);
    double reaches = 1;
    for (int hop = 1; hop < rest; hop++) {
      hops += hop * reaches * answers;
      reaches *= 1 - answers;
    }
    return hops + rest * reaches;
  }

  /** 4.5 and 4.6. */
  private static Formula fccs(String key, String label, Form form, ToDoubleFunction<Inputs> gain) {
    return new Formula(
        key,
        label,
        form,
        DELAY_AND_ENERGY,
        in -> fccs(in, localHit(in, gain.applyAsDouble(in)), form));
  }

  private static double fccs(Inputs in, double local, Form form) {
    double uselessPath = in.get(PATH_HIT) * in.get(PATH_STALE);
    double noPath = 1 - in.get(PATH_HIT);
    double passesOn = (1 - local) * (form == PRINTED ? uselessPath * noPath : uselessPath + noPath);
    double byPath = in.get(PATH_HOPS) * (1 - local) * in.get(PATH_HIT);
    double hops = byPath;
    double reaches = passesOn;
    for (int hop = 1; hop < in.get(HOPS); hop++) {
      hops += hop * reaches * (local + byPath);
      reaches *= passesOn;
    }
    return hops + in.get(HOPS) * reaches;
  }

  /** With what prefetching adds by 4.7, which the paper rounds before it uses it. */
  private static double localHit(Inputs in, double gain) {
    double prefetched = in.get(RATE) * in.get(REUSE) * in.get(POPULAR) / in.get(TTL_MINUTES);
    double local = in.get(LOCAL_HIT) + gain + Math.round(100 * prefetched) / 100.0;
    if (local > 1 + ROUNDING_NOISE) {
      throw new IllegalArgumentException(
          "FCCS's local hit ratio would be above 1 with "
              + in.describe(List.of(LOCAL_HIT, GAIN, RATE, TTL_MINUTES)));
    }
    return Math.min(1, local);
  }

  private static ZoneModel zone(Inputs in) {
    return ZoneModel.of(in.get(DENSITY), in.get(RADIUS));
  }
}
