package wayside.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import wayside.workload.catalogue.GeneratedCatalogue;
import wayside.workload.trace.TraceWriter;
import wayside.workload.traffic.ZipfTraffic;

@Tag("slow")
class SimTraceHeapTest {
  @TempDir Path folder;

  /** Belady, at 4 bytes a request, shows that the heap leaves no room for keeping anything. */
  @Test
  void tenTimesTheRequestsFitTheSameSmallHeapExceptUnderBelady() throws Exception {
    Path once = zipf(400_000, "a.bin.zst");
    Path tenTimes = repeated(once, 10);
    assertThat(in16Megabytes(once, "belady")).contains("\"requests\":400000,");
    assertThat(in16Megabytes(tenTimes, "belady")).contains("wayside: out of memory");
    assertThat(in16Megabytes(tenTimes, "s3-fifo")).contains("\"requests\":4000000,");
  }

  @Test
  void aLongTextTraceFitsItToo() throws Exception {
    Path trace = repeated(zipf(50_000, "a.csv.gz"), 10);
    assertThat(in16Megabytes(trace, "lru")).contains("\"requests\":500000,");
  }

  /** What the command prints, in a JVM of its own. */
  private String in16Megabytes(Path trace, String policy) throws Exception {
    Path output = folder.resolve("output");
    Process sim =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx16m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Wayside.class.getName(),
                "sim",
                "--trace=" + trace,
                "--policy=" + policy,
                "--cache=1000",
                "--json")
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      assertThat(sim.waitFor(100, TimeUnit.SECONDS)).isTrue();
    } finally {
      sim.destroyForcibly();
    }
    return Files.readString(output);
  }

  private Path zipf(int requests, String name) throws IOException {
    GeneratedCatalogue oneByteEach = new GeneratedCatalogue(2000, 1, 1, 1);
    Path file = folder.resolve(name);
    TraceWriter.write(
        new ZipfTraffic(oneByteEach, requests, 1, Duration.ofSeconds(1), 1.2, 0, 1, 1),
        file,
        written -> {});
    return file;
  }

  private Path repeated(Path trace, int times) throws IOException {
    Path longer = folder.resolve("longer");
    try (OutputStream out = Files.newOutputStream(longer)) {
      for (int i = 0; i < times; i++) {
        Files.copy(trace, out);
      }
    }
    return longer;
  }
}
