package wayside.node.peer;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import wayside.core.message.NodeId;
import wayside.node.http.Url;
import wayside.node.metrics.Meters;
import wayside.node.testing.Cable;
import wayside.node.testing.OnBothTransports;
import wayside.node.testing.RawOrigin;

class PeerClientTest extends OnBothTransports {
  @Test
  @Tag("slow")
  void aLongQueryDeadlineOutlastsTheUsualTimeLimit() throws IOException {
    RawOrigin neighbour = own(RawOrigin.start((request, out) -> out.respond(200, "")));
    Cable cable = own(new Cable(neighbour.address()));
    cable.hold();

    CompletableFuture<Void> patient = ask(cable.url(), Duration.ofSeconds(20));
    CompletableFuture<Void> usual = ask(cable.url(), Duration.ofMillis(200));

    assertThat(usual)
        .failsWithin(Duration.ofSeconds(15))
        .withThrowableThat()
        .withMessageContaining("2 s");
    cable.release();
    assertThat(patient).succeedsWithin(Duration.ofSeconds(15));
  }

  private CompletableFuture<Void> ask(Url peer, Duration queryDeadline) {
    Meters meters = new Meters(new SimpleMeterRegistry());
    return own(new PeerClient(loops, null, new NodeId("a"), LinkDelay.NONE, queryDeadline, meters))
        .purge(peer, List.of())
        .toFuture();
  }
}
