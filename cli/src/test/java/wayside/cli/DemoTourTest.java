package wayside.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import wayside.workload.catalogue.Document;
import wayside.workload.catalogue.GeneratedCatalogue;
import wayside.workload.traffic.Request;
import wayside.workload.traffic.ZipfTraffic;

class DemoTourTest {
  @Test
  void itsDocumentIsOneThatTheOriginHasAndTheCrowdNeverAsksFor() {
    GeneratedCatalogue catalogue = new GeneratedCatalogue(3, 1_024, 32_768, 1);
    ZipfTraffic crowd = new ZipfTraffic(catalogue, 500, 5, Duration.ofSeconds(2), 0.8, 0.5, 2, 1);

    Document document = DemoTour.documentFor(crowd);

    assertThat(catalogue.find(document.target())).contains(document);
    assertThat(Stream.generate(crowd.open()::next).limit(500).map(Request::document))
        .doesNotContain(document);
  }
}
