package wayside.testbed.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import wayside.core.eviction.Policies;
import wayside.workload.catalogue.GeneratedCatalogue;
import wayside.workload.trace.TraceFile;
import wayside.workload.trace.TraceWriter;
import wayside.workload.traffic.ZipfTraffic;

class ReplayTest {
  private static final int DOCUMENTS = 2000;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(doubles = {0.6, 0.8, 1.2})
  void lruIsWithinAPointOfChesApproximation(double exponent) throws IOException {
    List<Setup> setups = Stream.of(50, 200, 800).map(n -> new Setup("lru", n, null)).toList();
    for (CacheScore score : run(zipf(exponent, 100_000, "a.bin"), setups)) {
      double expected = che(exponent, score.setup().capacityBytes());
      assertThat(score.hitRatio()).isCloseTo(expected, within(0.01));
    }
  }

  @Test
  void noPolicyBeatsBeladyWhenSizesAreEqual() throws IOException {
    List<Setup> setups = Policies.allNames().stream().map(p -> new Setup(p, 100, null)).toList();
    List<CacheScore> scores = run(zipf(0.8, 70_000, "a.bin"), setups);
    CacheScore belady = scores.get(scores.size() - 1);
    assertThat(belady.setup().policy()).isEqualTo("belady");
    assertThat(scores.subList(0, scores.size() - 1)).allMatch(s -> s.hits() < belady.hits());
  }

  /**
   * A document is held if it was asked for within the last T requests, where T is such that the
   * cache is just full. Che, Tung and Wang, 2002.
   */
  private static double che(double exponent, long capacity) {
    double[] weights =
        IntStream.rangeClosed(1, DOCUMENTS).mapToDouble(k -> Math.pow(k, -exponent)).toArray();
    double total = DoubleStream.of(weights).sum();
    double low = 0;
    double high = 1e9;
    for (int i = 0; i < 60; i++) {
      double t = (low + high) / 2;
      if (DoubleStream.of(weights).map(w -> 1 - Math.exp(-w / total * t)).sum() < capacity) {
        low = t;
      } else {
        high = t;
      }
    }
    double t = low;
    return DoubleStream.of(weights).map(w -> w / total * (1 - Math.exp(-w / total * t))).sum();
  }

  private static List<CacheScore> run(Path trace, List<Setup> setups) {
    return Replay.run(TraceFile.of(trace), setups, share -> {}).scores();
  }

  private Path zipf(double exponent, int requests, String name) throws IOException {
    GeneratedCatalogue oneByteEach = new GeneratedCatalogue(DOCUMENTS, 1, 1, 1);
    Path file = folder.resolve(name);
    TraceWriter.write(
        new ZipfTraffic(oneByteEach, requests, 1, Duration.ofSeconds(1), exponent, 0, 1, 1),
        file,
        written -> {});
    return file;
  }
}
