package wayside.core.scheme.fccs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import wayside.core.station.Tuning;

class FccsRulesTest {
  private final FccsRules rules = new FccsRules(List.of("a", "b", "c", "d", "e"), Tuning.STANDARD);

  @ParameterizedTest(name = "similarity {0}, utility {1}: {2}")
  @CsvSource({
    "0.8, 0.9, DATA_I", "0.8, 0.5, DATA_J", "0.8, 0.1, DATA_K",
    "0.5, 0.9, DATA_J", "0.5, 0.5, DATA_K", "0.5, 0.1, PATH",
    "0.2, 0.9, DATA_K", "0.2, 0.5, PATH", "0.2, 0.1, PATH"
  })
  void atThePeaksTheTableDecides(double similarity, double utility, FccsRules.Method method) {
    assertThat(rules.method(similarity, utility)).isEqualTo(method);
  }

  @ParameterizedTest(name = "similarity {0}, utility {1}: {2}")
  @CsvSource({
    "1, 40, DATA_I",
    "0, 0, PATH",
    "0.66, 0.71, DATA_I",
    "0.64, 0.71, DATA_J",
    "0.64, 0.69, DATA_K",
    "0.36, 0.31, DATA_K",
    "0.34, 0.31, PATH",
    "0.36, 0.29, PATH"
  })
  void elsewhereTheStrongestRuleDoes(double similarity, double utility, FccsRules.Method method) {
    assertThat(rules.method(similarity, utility)).isEqualTo(method);
  }

  @Test
  void similarityIsDicesCoefficient() {
    assertThat(rules.similarity(List.of("a", "b", "b", "z"))).isEqualTo(2.0 * 2 / (5 + 3));
    assertThat(new FccsRules(List.of(), Tuning.STANDARD).similarity(List.of())).isZero();
  }
}
