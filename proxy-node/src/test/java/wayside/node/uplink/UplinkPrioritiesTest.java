package wayside.node.uplink;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import wayside.node.http.Body;
import wayside.node.http.Fields;
import wayside.node.http.Response;
import wayside.node.http.ResponseHead;
import wayside.node.rules.Timing;
import wayside.node.testing.LiveNode;
import wayside.node.uplink.Uplink.Exchange;

class UplinkPrioritiesTest {
  private static final int CHUNKS = 10;

  private final AtomicLong nanos = new AtomicLong();
  private final AtomicInteger clockReads = new AtomicInteger();
  private final UplinkPriorities priorities =
      new UplinkPriorities(
          () -> {
            clockReads.incrementAndGet();
            return nanos.get();
          });
  private final LowPriority fetch = new LowPriority(1 << 20, false);
  private final AtomicInteger requests = new AtomicInteger();
  private final AtomicInteger chunksRead = new AtomicInteger();

  @BeforeEach
  void enable() {
    priorities.enable();
  }

  private Disposable waitingClient() {
    return priorities.forClient(Mono.never()).subscribe();
  }

  /** Fetches ahead from an origin that is read only on demand, as a socket is. */
  private CompletableFuture<Long> start(boolean limited, Runnable atThirdChunk) {
    Flux<byte[]> socket =
        Flux.<byte[]>generate(
                sink -> {
                  if (chunksRead.incrementAndGet() == 3) {
                    atThirdChunk.run();
                  }
                  sink.next(new byte[100]);
                })
            .hide()
            .take(CHUNKS);
    Flux<byte[]> chunks = limited ? new Throttle(1 << 20, System::nanoTime).pace(socket) : socket;
    Response response =
        new Response(
            new ResponseHead(200, "OK", Fields.NONE), new Body.Streamed(chunks, -1, () -> {}));
    Exchange exchange = new Exchange(response, new Timing(0, 0, null), MeshPath.NONE);
    return priorities
        .whenIdle(fetch, () -> Mono.just(exchange).doFirst(requests::incrementAndGet))
        .flatMap(sent -> sent.response().body().chunks().count())
        .toFuture();
  }

  private void awaitSomePolls() {
    int reads = clockReads.get();
    LiveNode.soon().until(() -> clockReads.get() > reads + 4);
  }

  @Test
  void noRequestIsSentWhileAClientWaitsUnlessThatOneHasFallenSilent() {
    waitingClient();
    CompletableFuture<Long> end = start(false, () -> {});
    awaitSomePolls();
    assertThat(requests).hasValue(0);

    nanos.addAndGet(Duration.ofSeconds(1).toNanos());
    assertThat(end).succeedsWithin(Duration.ofSeconds(20)).isEqualTo((long) CHUNKS);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aBodyStopsAtTheNextChunkAndGoesOnOnceItIsWanted(boolean limited) {
    CompletableFuture<Long> end = start(limited, this::waitingClient);
    awaitSomePolls();
    // The throttle holds one more chunk in hand.
    assertThat(chunksRead).hasValueBetween(3, limited ? 4 : 3);

    fetch.promote();
    assertThat(end).succeedsWithin(Duration.ofSeconds(20)).isEqualTo((long) CHUNKS);
  }

  @Test
  void aLongPauseEndsTheFetch() {
    waitingClient();
    CompletableFuture<Long> end = start(false, () -> {});
    for (int i = 0; i < 16; i++) {
      nanos.addAndGet(Duration.ofMillis(500).toNanos());
      waitingClient();
    }

    assertThat(end)
        .failsWithin(Duration.ofSeconds(20))
        .withThrowableThat()
        .withMessageContaining("busy");
    assertThat(requests).hasValue(0);
  }
}
