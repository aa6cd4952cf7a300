package wayside.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import wayside.workload.catalogue.GeneratedCatalogue;
import wayside.workload.traffic.Request;
import wayside.workload.traffic.Traffic;
import wayside.workload.traffic.ZipfTraffic;

class EndlessTrafficTest {
  private final GeneratedCatalogue catalogue = new GeneratedCatalogue(500, 1_024, 32_768, 1);

  @Test
  void goesOnWhereThePastEnded() {
    assertThat(requestsOf(new EndlessTraffic(zipf(10))).limit(40).toList())
        .isEqualTo(requestsOf(zipf(50)).limit(50).skip(10).toList());
  }

  private ZipfTraffic zipf(int requests) {
    return new ZipfTraffic(catalogue, requests, 5, Duration.ofSeconds(2), 0.8, 0.5, 10, 1);
  }

  private static Stream<Request> requestsOf(Traffic traffic) {
    return Stream.generate(traffic.open()::next);
  }
}
