package wayside.testbed.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelTest {
  private static final double FOURTH_DECIMAL = 0.00005;

  @ParameterizedTest
  @CsvSource({
    "0.25, 3, simple, 15",
    "0.25, 3, hop_by_hop, 2.9905",
    "0.25, 3, zone_delay, 2.9703",
    "0.25, 3, zone_energy, 22.0531",
    "0.25, 3, fuzzy, 1.44375",
    "0.5, 5, simple, 10",
    "0.5, 5, hop_by_hop, 1.0000",
    "0.5, 5, zone_delay, 2.5021",
    "0.5, 5, zone_energy, 39.2727",
    "0.5, 5, fuzzy, 1.06875",
    "0, 3, hop_by_hop, 20"
  })
  void fuzzyProxy(double hit, double radius, String key, double expected) {
    assertThat(figure(FuzzyProxyModel.model(), key, Map.of("local-hit", hit, "radius", radius)))
        .isCloseTo(expected, within(FOURTH_DECIMAL));
  }

  @ParameterizedTest
  @CsvSource({
    "hybrid, 8.3684",
    "coop_delay, 3.7814",
    "coop_energy_printed, 11.3239",
    "coop_energy_corrected, 8.5717",
    "fccs_a_printed, 0.2467",
    "fccs_a_corrected, 0.8568",
    "fccs_b_printed, 0.2948",
    "fccs_b_corrected, 1.1525"
  })
  void fccs(String key, double expected) {
    assertThat(figure(FccsModel.model(), key, Map.of("hops", 20.0, "radius", 3.0)))
        .isCloseTo(expected, within(FOURTH_DECIMAL));
  }

  @Test
  void prefetchingAddsToTheLocalHitRatio() {
    // 54 * 0.9 * 0.55 / 300 rounds to 0.09, which is case A's gain and the usual 0.01.
    assertThat(figure(FccsModel.model(), "fccs_b_corrected", Map.of("rate", 54.0)))
        .isCloseTo(0.8568, within(FOURTH_DECIMAL));
  }

  @ParameterizedTest
  @CsvSource({
    "0.1, cache_data_hops_printed, 1.028",
    "0.1, cache_data_hops_corrected, 3.686",
    "0, zc_hops_printed, 0",
    "0, zc_hops_corrected, 5",
    "0, zc_ms_printed, 0",
    "0, zc_ms_corrected, 100"
  })
  void zcLuv(double hit, String key, double expected) {
    assertThat(figure(ZcLuvModel.model(), key, Map.of("local-hit", hit, "hops", 5.0)))
        .isCloseTo(expected, within(0.0005));
  }

  /**
   * With zones of two, half of all nodes holding a copy and the origin two hops off, the chances
   * are 1/2 for the zone, 3/16 for the next zone, and 1/16 for the origin, or 1/32 as printed.
   */
  @ParameterizedTest
  @CsvSource({
    "zc_hops_printed, 0.75",
    "zc_hops_corrected, 0.8125",
    "zc_ms_printed, 24.25",
    "zc_ms_corrected, 27.375"
  })
  void zcWorkedOutInFractions(String key, double expected) {
    Map<String, Double> values =
        Map.of("local-hit", 0.5, "hops", 2.0, "density", 2 / Math.PI, "range", 1000.0);
    assertThat(figure(ZcLuvModel.model(), key, values)).isCloseTo(expected, within(1e-9));
  }

  /** Parameters that are not named have their usual value. */
  private static double figure(Model model, String key, Map<String, Double> values) {
    assertThat(model.parameters()).extracting(ModelParameter::name).containsAll(values.keySet());
    Map<ModelParameter, List<Double>> given = new HashMap<>();
    model
        .parameters()
        .forEach(p -> given.put(p, List.of(values.getOrDefault(p.name(), p.usual()))));
    Formula formula =
        model.formulas().stream().filter(each -> each.key().equals(key)).findFirst().orElseThrow();
    return formula.at(new Evaluation(model, given).cases().get(0));
  }
}
