package wayside.node.disk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kills another process as it writes, and checks all that it said it had committed. */
class KillTest {
  private static final int KILLS = Integer.getInteger("kills", 3);
  private static final int DOCUMENTS = 40;

  @Test
  void whatWasCommittedStillHits(@TempDir Path directory) throws Exception {
    Random random = new Random(1);
    Map<Integer, Integer> committed = new HashMap<>();
    for (int round = 0; round < KILLS; round++) {
      Process writer = startWriter(directory, round * 100_000);
      try (BufferedReader lines = writer.inputReader(StandardCharsets.US_ASCII)) {
        for (int left = 50 + random.nextInt(100); left > 0; left--) {
          int version = Integer.parseInt(lines.readLine());
          committed.merge(version % DOCUMENTS, version, Math::max);
        }
        assertThatThrownBy(() -> new Machine(directory).launch())
            .hasMessageEndingWith("another process is using it");
        writer.toHandle().destroyForcibly(); // Unlike the Process's own, this leaves the pipe open.
        lines
            .lines()
            .map(Integer::valueOf)
            .forEach(version -> committed.merge(version % DOCUMENTS, version, Math::max));
      } finally {
        writer.destroyForcibly().waitFor();
      }

      try (Machine machine = new Machine(directory)) {
        machine.restart();
        committed.forEach(
            (document, version) -> {
              DiskDocument found = machine.find(metadata(version));
              int stored = Integer.parseInt(found.metadata().head().fields().first("ETag"));
              assertThat(stored).isGreaterThanOrEqualTo(version);
              assertThat(Samples.join(found.open(0, found.length()).chunks()))
                  .isEqualTo(body(stored));
            });
        assertThat(machine.filesIn("incoming")).isEmpty();
      }
    }
  }

  private static Process startWriter(Path directory, int firstVersion) throws IOException {
    return new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-Xmx64m",
            "-cp",
            System.getProperty("java.class.path"),
            Writer.class.getName(),
            directory.toString(),
            Integer.toString(firstVersion))
        .start();
  }

  private static DiskMetadata metadata(int version) {
    return Samples.metadata("/" + version % DOCUMENTS, Integer.toString(version));
  }

  private static byte[] body(int version) {
    return Samples.body(version % 7 * 40_000, version);
  }

  /** Stores and updates, and prints each version that it has committed. */
  static final class Writer {
    public static void main(String[] arguments) {
      PrintStream out = System.out;
      System.setOut(System.err); // For whatever a library logs.
      int first = Integer.parseInt(arguments[1]);
      try (Machine machine = new Machine(Path.of(arguments[0]))) {
        machine.launch();
        for (int version = first; version < first + 10_000; version++) {
          machine.store(metadata(version), body(version));
          out.println(version);
          machine.tier.updateMetadata(metadata(version), machine.find(metadata(version)));
        }
      }
    }
  }
}
