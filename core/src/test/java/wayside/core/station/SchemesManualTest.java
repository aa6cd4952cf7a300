package wayside.core.station;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import wayside.core.scheme.Schemes;

class SchemesManualTest {
  private static final Map<String, Double> UNITS =
      Map.of(
          "", 1.0, "ms", 0.001, "s", 1.0, "m", 60.0, "h", 3_600.0, "d", 86_400.0, "KB", 0x1p10,
          "MB", 0x1p20, "TB", 0x1p40);

  @Test
  void everySchemeHasARowWithItsPolicy() throws IOException {
    assertThat(rowsUnder("| Scheme |"))
        .map(row -> List.of(row.get(0), row.get(4)))
        .containsExactlyElementsOf(
            Schemes.names().stream()
                .map(name -> List.of(name, Schemes.policyOf(name).orElse("")))
                .toList());
  }

  @Test
  void everyParameterHasARowWithItsDefaultAndRange() throws IOException {
    assertThat(rowsUnder("| Name | Default |"))
        .map(
            row -> {
              if (!row.get(2).contains(" to ")) {
                return List.<Object>of(row.get(0), row.get(1), row.get(2));
              }
              String[] range = row.get(2).split(" to ", 2);
              return List.<Object>of(
                  row.get(0), value(row.get(1)), value(range[0]), value(range[1]));
            })
        .containsExactlyElementsOf(
            Arrays.stream(Parameter.values())
                .map(
                    each ->
                        each.words().isEmpty()
                            ? List.<Object>of(each.key(), each.standard, each.min, each.max)
                            : List.<Object>of(
                                each.key(), each.words().get(0), String.join(", ", each.words())))
                .toList());
  }

  private static List<List<String>> rowsUnder(String heading) throws IOException {
    return Files.readAllLines(Path.of("../docs/schemes.md")).stream()
        .dropWhile(line -> !line.startsWith(heading))
        .takeWhile(line -> line.startsWith("|"))
        .skip(2)
        .map(line -> line.substring(1).replace("`", "").split("\\|", -1))
        .map(cells -> Arrays.stream(cells).map(String::strip).toList())
        .toList();
  }

  private static double value(String text) {
    String unit = text.replaceFirst("[0-9.]+", "");
    BigDecimal number = new BigDecimal(text.substring(0, text.length() - unit.length()));
    return number.multiply(BigDecimal.valueOf(UNITS.get(unit))).doubleValue();
  }
}
