package wayside.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MergeCommandTest {
  private static final String EIGHT_RUNS =
      """
      description: Zürich <b>
      scheme: [simple, fuzzy]
      cache: [20KB, 1MB]
      duration: 30s
      replications: 2
      topology: {nodes: 3}
      clients: {count: 4, movement: straight}
      """;

  @TempDir Path folder;
  private Path scenario;
  private Path parts;

  @BeforeEach
  void writeScenario() throws IOException {
    scenario = Files.writeString(folder.resolve("small.yaml"), EIGHT_RUNS);
    parts = folder.resolve("parts");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 9})
  void mergedShardsGiveTheBytesOfAnUnshardedRun(int count) throws IOException {
    Path whole = folder.resolve("whole");
    Outcome unsharded = Outcome.of("sim", scenario.toString(), "--out", whole.toString(), "--json");
    int runs = 0;
    for (int index = count - 1; index >= 0; index--) {
      runs += shard(index + "/" + count, "--json").json().get(0).get("runs").asInt();
    }
    Files.delete(scenario);

    Outcome merged = Outcome.of("merge", parts.toString(), "--json");

    assertThat(runs).isEqualTo(8);
    assertThat(merged.out()).as(merged.err()).isEqualTo(unsharded.out());
    assertThat(resultsIn(parts)).containsKey("results.csv").isEqualTo(resultsIn(whole));
  }

  @Test
  void missingShardsAreNamed() throws IOException {
    merge().assertOneLine(2, "no such file");
    Files.createDirectory(parts);
    merge().assertOneLine(2, "no shard");
    shard("1/4");
    shard("2/4");

    merge().assertOneLine(2, "2 of 4 shards", "missing: 0,3");
    assertThat(parts.resolve("results.csv")).doesNotExist();
  }

  @Test
  void shardsOfDifferentSweepsAreRefused() throws IOException {
    shard("0/2");
    shard("1/2", "--set", "traffic.zipf=1");
    merge().assertOneLine(2, "shard-0-of-2.json and shard-1-of-2.json", "traffic.zipf: 0.8");

    shard("1/2");
    edit("shard-1-of-2.json", json -> json.replace("\"build\":\"", "\"build\":\"other"));
    merge().assertOneLine(2, "builds");

    shard("0/3");
    merge().assertOneLine(2, "divide it differently");
  }

  @Test
  void aTraceCountsByItsContents() throws IOException {
    Path trace = folder.resolve("trace.csv");
    String setting = "traffic.trace=" + trace;
    Files.writeString(trace, "time,url,size\n1,/a,100\n2,/a,100\n");
    shard("0/2", "--set", setting);
    Files.writeString(trace, "time,url,size\n1,/a,100\n2,/b,100\n");
    shard("1/2", "--set", setting);
    merge().assertOneLine(2, "other contents");

    Files.writeString(trace, "time,url,size\n1,/a,100\n2,/a,100\n");
    shard("1/2", "--set", setting);
    assertThat(merge().status()).isZero();
  }

  @Test
  void aDamagedShardIsNamed() throws IOException {
    String name = "shard-0-of-1.json";
    shard("0/1");
    String sound = Files.readString(parts.resolve(name));

    for (String damaged :
        List.of(
            "",
            "null",
            "{}",
            sound.substring(0, sound.length() / 2),
            sound.replace("\"sweep_runs\":8", "\"sweep_runs\":9"),
            sound.replace("\"index\":0", "\"index\":1"),
            sound.replace("\"mode\"", "\"mood\""))) {
      edit(name, json -> damaged);
      merge().assertOneLine(2, name, "damaged");
    }
    edit(name, json -> sound.replace("\"format\":1", "\"format\":2"));
    merge().assertOneLine(2, name, "newer");
  }

  @Test
  void shardsCountFromZero() {
    String out = parts.toString();

    Outcome.of("sim", "roaming", "--out", out, "--shard", "4/4").assertOneLine(2, "from 0", "3/4");
    Outcome.of("sim", "roaming", "--out", out, "--shard", "/4").assertOneLine(2, "such as 0/4");
    Outcome.of("sim", "roaming", "--out", out, "--shard", "0/0").assertOneLine(2, "not 0");
    Outcome.of("sim", "--trace", "a.log", "--shard", "0/2").assertOneLine(2, "needs a SCENARIO");
  }

  private Outcome shard(String shard, String... options) {
    List<String> args = new ArrayList<>(List.of("sim", scenario.toString(), "--shard", shard));
    args.addAll(List.of("--out", parts.toString()));
    args.addAll(List.of(options));
    Outcome outcome = Outcome.of(args.toArray(String[]::new));
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return outcome;
  }

  private Outcome merge() {
    return Outcome.of("merge", parts.toString());
  }

  private void edit(String name, UnaryOperator<String> change) throws IOException {
    Files.writeString(parts.resolve(name), change.apply(Files.readString(parts.resolve(name))));
  }

  private static Map<String, String> resultsIn(Path dir) throws IOException {
    Map<String, String> texts = new TreeMap<>();
    try (Stream<Path> files = Files.walk(dir)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        texts.put(dir.relativize(file).toString(), Files.readString(file));
      }
    }
    texts.keySet().removeIf(name -> name.startsWith("shard-"));
    return texts;
  }
}
