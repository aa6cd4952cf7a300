package wayside.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimTraceTest {
  private static final String TRACE = "0 A 10\n1 B 10\n2 A 99\n3 C 10\n4 A 10\n5 B 10\n6 D 40\n";

  @TempDir Path folder;

  @Test
  void givesARowForEachPolicyAndSize() throws IOException {
    Outcome outcome = sim(TRACE + "torn\n", "--policy=lru,FIFO,belady", "--cache=20,1KB", "--json");
    outcome.assertOneLine(0, "line 8");
    assertThat(hits(outcome)).containsExactly(2L, 3L, 1L, 3L, 2L, 3L);
    assertThat(outcome.out())
        .contains(
            "{\"policy\":\"lru\",\"cache_bytes\":20,\"requests\":7,\"hits\":2,"
                + "\"hit_ratio\":0.285714,\"byte_hit_ratio\":0.200000,\"skipped\":1}");
  }

  @Test
  void aCopyIsFreshForItsTtlFromWhenItWasFetched() throws IOException {
    assertThat(hits(sim(TRACE, "--cache=1KB", "--ttl=4001ms", "--json"))).containsExactly(3L);
    assertThat(hits(sim(TRACE, "--cache=1KB", "--ttl=4s", "--json"))).containsExactly(1L);
    assertThat(hits(sim(TRACE, "--cache=1KB", "--ttl=0", "--json"))).containsExactly(0L);
  }

  @Test
  void wrongInputIsOneLine() throws IOException {
    Outcome.of("sim", "--cache=1MB").assertOneLine(2, "--trace");
    sim(TRACE).assertOneLine(2, "--cache");
    sim(TRACE, "--cache=1MB", "--policy=mru").assertOneLine(2, "'mru'", "belady");
    sim(TRACE, "--cache=1MB", "--trace-format=xml").assertOneLine(2, "'xml'", "squid");
    sim(TRACE, "--cache=1MB", "--trace-columns=id=0").assertOneLine(2, "number from 1");
    sim("id,size\nA,1\n", "--cache=1MB", "--ttl=1s").assertOneLine(2, "--ttl needs times");
  }

  @Test
  void aNodeRefusesBelady() {
    Outcome.of("node", "--policy=belady").assertOneLine(2, "belady", "only 'sim --trace'");
  }

  private Outcome sim(String trace, String... options) throws IOException {
    Path file = Files.writeString(folder.resolve("trace.txt"), trace);
    Stream<String> command = Stream.of("sim", "--trace", file.toString());
    return Outcome.of(Stream.concat(command, Stream.of(options)).toArray(String[]::new));
  }

  private static List<Long> hits(Outcome outcome) {
    return outcome.json().valueStream().map(row -> row.required("hits").asLong()).toList();
  }
}
