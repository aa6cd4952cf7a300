package wayside.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class ModelCommandTest {
  @TempDir Path dir;

  @Test
  void printsARowForEachCombination() {
    Outcome outcome = model("fuzzy-proxy --local-hit 0.5,0.25 --radius 3,5");
    assertThat(outcome.out())
        .hasLineCount(7)
        .startsWith("local_hit  radius   simple  hop_by_hop  zone_delay  zone_energy   fuzzy")
        .contains("     0.25       3  15.0000      2.9905      2.9703      22.0531  1.4438")
        .contains("      0.5       5  10.0000      1.0000      2.5021      39.2727  1.0688")
        .contains("With hops = 20, density = 1,");
    assertThat(outcome.status()).isZero();
  }

  @Test
  void jsonHasEveryParameter() {
    JsonNode rows = model("--json --hops 20 FCCS --radius=3").json();
    assertThat(rows).hasSize(1);
    assertThat(rows.get(0).get("path_stale").asDouble()).isEqualTo(0.012);
    assertThat(rows.get(0).get("fccs_a_printed").asDouble()).isEqualTo(0.2467);
    assertThat(rows.get(0).get("fccs_a_corrected").asDouble()).isEqualTo(0.8568);
  }

  @Test
  void writesThePapersFigures() throws IOException {
    assertThat(Outcome.of("model", "fccs", "--out", dir.toString()).status()).isZero();
    assertThat(dir.resolve("plots").toFile().list())
        .containsExactlyInAnyOrder(
            "delay-by-hops.svg",
            "energy-by-hops.svg",
            "delay-by-radius.svg",
            "energy-by-radius.svg");
    assertThat(Files.readString(dir.resolve("results.csv")))
        .hasLineCount(1 + 4 * 4)
        .startsWith("hops,radius,")
        .containsPattern("\n20,3,.*,8\\.3684,3\\.781368");
    assertThat(Files.readString(dir.resolve("report.html")))
        .contains("By radius (hops = 20)", "fccs (A), as printed", "fccs (A), corrected", "0.8568");
  }

  @Test
  void oneCaseIsDrawnAsBars() {
    Outcome.of("model", "zc-luv", "--local-hit", "0.1", "--out", dir.toString());
    assertThat(dir.resolve("plots").toFile().list())
        .containsExactlyInAnyOrder("hops.svg", "latency.svg");
  }

  @Test
  void theHelpListsEachModelsParameters() {
    assertThat(model("--help").out())
        .contains("fuzzy-proxy", "fccs", "zc-luv", "--proxy-hit", "(10 to 25)");
  }

  @Test
  void wrongInputIsOneLine() throws IOException {
    model("--json").assertOneLine(2, "name a model: fuzzy-proxy, fccs, zc-luv");
    model("fuzzy --json").assertOneLine(2, "no model 'fuzzy'", "fuzzy-proxy");
    model("fccs --proxy-hit 0.5").assertOneLine(2, "--proxy-hit is not a parameter of fccs");
    model("fccs --hops many").assertOneLine(2, "--hops", "'many' is not a number");
    model("fccs --hops 20,").assertOneLine(2, "--hops", "'' is not a number");
    model("fccs --hops 10.5").assertOneLine(2, "hops must be a whole number");
    model("zc-luv --local-hit 0,25").assertOneLine(2, "local-hit must be from 0 to 1, not 25");
    model("fccs --hops 5").assertOneLine(2, "outside the zone", "hops = 5, radius = 5");
    model("fccs --local-hit 0.95").assertOneLine(2, "above 1", "gain = 0.08");
    model("zc-luv --range 10").assertOneLine(2, "at least the requester");
    String many = IntStream.rangeClosed(1, 200).mapToObj(Integer::toString).collect(joining(","));
    model("fuzzy-proxy --hops " + many + " --radius " + many)
        .assertOneLine(2, "10000 combinations");
    String file = Files.createFile(dir.resolve("file")).toString();
    Outcome.of("model", "fccs", "--out", file).assertOneLine(2, "not a directory");
  }

  private static Outcome model(String arguments) {
    return Outcome.of(("model " + arguments).split(" ", -1));
  }
}
