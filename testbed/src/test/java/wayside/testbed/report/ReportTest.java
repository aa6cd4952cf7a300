package wayside.testbed.report;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static wayside.testbed.report.Experiments.HITS;
import static wayside.testbed.report.Experiments.MESH;
import static wayside.testbed.report.Experiments.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  private static final ExperimentResult SWEEP =
      Experiments.of(
          List.of(
              run("zone cache=1KB", 7, 0.2, 3 << 20),
              run("zone cache=1KB", 8, 0.4, 3 << 20),
              run("zone cache=2KB", 7, 0.5, NaN),
              run("zone cache=2KB", 8, NaN, NaN)));

  @TempDir Path dir;

  @Test
  void writesEveryRunAndEverySetting() throws IOException {
    Report.write(SWEEP, dir);
    assertThat(files(dir))
        .containsOnlyKeys(
            "results.csv", "summary.csv", "report.html", "plots/hit_ratio-by-cache.svg");
    assertThat(read("results.csv"))
        .isEqualTo(
            """
            scheme,cache,seed,hit_ratio,mesh_bytes\r
            zone,1KB,7,0.2,3145728\r
            zone,1KB,8,0.4,3145728\r
            zone,2KB,7,0.5,\r
            zone,2KB,8,,\r
            """);
    assertThat(read("summary.csv"))
        .matches(
            """
            scheme,cache,replications,hit_ratio_mean,hit_ratio_ci95,mesh_bytes_mean,mesh_bytes_ci95\r
            zone,1KB,2,0\\.3,1\\.2706\\d+,3145728,0\r
            zone,2KB,2,0\\.5,,,\r
            """);
  }

  @Test
  void thePageHoldsEverything() throws IOException {
    Report.write(SWEEP, dir);
    assertThat(read("report.html"))
        .contains(read("plots/hit_ratio-by-cache.svg"))
        .contains("A trial.", "simulated", "1.2.3", "7, 8", "cache: 1KB", "Student-t 95%")
        .contains("0.30 ± 1.27", "0.50 (n = 1)", "Mesh traffic (MB)", "3 ± 0", "<td>–</td>")
        .doesNotContain("NaN", "src=", "url(", "<link", "<script", "left out", "one replication");
  }

  @Test
  void saysThatOneReplicationHasNoInterval() throws IOException {
    Report.write(Experiments.over("a", "b"), dir);
    assertThat(read("report.html")).contains("one replication").doesNotContain("±");
  }

  @Test
  void saysThatThereAreNoRuns() throws IOException {
    Report.write(Experiments.over(), dir);
    assertThat(read("report.html")).contains("There are no runs");
  }

  @Test
  void plotsOneMeasureAgainstAnother() throws IOException {
    Report.write(Experiments.over("a", "b"), dir, new TradeOff(HITS, MESH));
    assertThat(read("plots/hit_ratio-against-mesh_bytes.svg"))
        .contains(">Hit ratio<", ">Mesh traffic (bytes)<", ">a<", ">b<");
  }

  @Test
  void boundsThePlotsAndTheTableAndStillShowsEveryKey() throws IOException {
    List<String> grid = new ArrayList<>();
    for (int i = 0; i < 11 * 10 * 10; i++) {
      grid.add("a x=%s y=%s z=%s".formatted(i / 100, i / 10 % 10, i % 10));
    }
    Report.write(Experiments.over(grid.toArray(String[]::new)), dir);
    assertThat(files(dir.resolve("plots")))
        .hasSize(Gallery.MAX_PLOTS)
        .containsKeys(
            "hit_ratio-by-x-y-0-z-0.svg",
            "hit_ratio-by-y-x-0-z-0.svg",
            "hit_ratio-by-z-x-0-y-0.svg");
    assertThat(read("report.html")).contains("240 more plots are left out", "first 1000 settings");
    assertThat(read("summary.csv")).hasLineCount(1 + grid.size());
  }

  @Test
  void usersTextStaysText() throws Exception {
    String odd = "<b>\"&%s\u0001\uD800";
    String key = "../" + odd;
    List<Run> runs = Experiments.over(odd + " " + key + "=1", odd + " " + key + "=2").runs();
    Report.write(
        new ExperimentResult(odd, odd, odd, odd, odd, List.of(HITS), runs, Experiments::magnitude),
        dir);
    assertThat(read("report.html")).doesNotContain("<b>").contains("&lt;b&gt;&quot;&amp;%s");
    Path plot = dir.resolve("plots/hit_ratio-by-..-b-s.svg");
    assertThat(
            DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(plot.toFile())
                .getDocumentElement()
                .getTextContent())
        .contains("<b>\"&%s");
  }

  @Test
  void noTwoColumnsShareAName() throws IOException {
    Report.write(Experiments.over("a seed=1 hit_ratio=2"), dir);
    assertThat(read("results.csv"))
        .startsWith("scheme,setting.seed,setting.hit_ratio,seed,hit_ratio,");
  }

  @Test
  void givesTheSameBytesInAnyLocale() throws IOException {
    Report.write(SWEEP, dir.resolve("first"));
    Locale usual = Locale.getDefault();
    for (String language : List.of("tr-TR", "ar-EG")) {
      try {
        Locale.setDefault(Locale.forLanguageTag(language));
        Report.write(SWEEP, dir.resolve(language));
      } finally {
        Locale.setDefault(usual);
      }
      assertThat(files(dir.resolve(language))).isEqualTo(files(dir.resolve("first")));
    }
  }

  @Test
  void removesItsEarlierPlotsAndNothingElse() throws IOException {
    Report.write(SWEEP, dir);
    Files.copy(dir.resolve("plots/hit_ratio-by-cache.svg"), dir.resolve("plots/figure-3.svg"));
    Files.writeString(dir.resolve("plots/mine.svg"), "<svg/>");
    Report.write(Experiments.over("a", "b"), dir);
    assertThat(files(dir.resolve("plots")))
        .containsOnlyKeys("hit_ratio.svg", "figure-3.svg", "mine.svg");
  }

  @Test
  void namesWhatIsInItsWay() throws IOException {
    Path file = Files.createFile(dir.resolve("file"));
    assertThatThrownBy(() -> Report.write(SWEEP, file)).isInstanceOf(NotDirectoryException.class);
    Files.createDirectory(dir.resolve("summary.csv"));
    assertThatThrownBy(() -> Report.write(SWEEP, dir))
        .hasMessageEndingWith("summary.csv: is a directory");
  }

  private String read(String name) throws IOException {
    return Files.readString(dir.resolve(name));
  }

  private static Map<String, String> files(Path root) throws IOException {
    Map<String, String> contents = new TreeMap<>();
    try (Stream<Path> paths = Files.walk(root)) {
      for (Path path : paths.filter(Files::isRegularFile).toList()) {
        contents.put(root.relativize(path).toString(), Files.readString(path));
      }
    }
    return contents;
  }
}
