package wayside.node.listener;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import wayside.node.access.AddressList;
import wayside.node.http.Body;
import wayside.node.testing.Limits;
import wayside.node.testing.OnBothTransports;
import wayside.node.testing.RawClient;
import wayside.node.testing.RawOrigin;

class ListenerLimitsTest extends OnBothTransports {
  private static final ListenerLimits LIMITS = ListenerLimits.DEFAULT;
  private static final RequestHandler OK = request -> Mono.just(ReplyTest.ok(Body.empty()));

  @Test
  void aClientThatIsNotOnTheListIsRefused() {
    AddressList others = AddressList.parse(List.of("192.168.0.0/16"));
    RawClient client = client(listen(LIMITS, others::contains, OK));
    assertProxyError(client.get("/"), 403, "http_request_denied");
    assertThat(client.readToEnd()).isEmpty();
  }

  @Test
  void aConnectionPastTheLimitIsRefusedUntilAnotherEnds() {
    ClientListener listener = listen(new Limits().connections(1).build(), OK);
    RawClient first = client(listener);
    assertThat(first.get("/").status()).isEqualTo(200);
    assertProxyError(client(listener).get("/"), 503, "connection_limit_reached");
    first.close();
    await().until(() -> client(listener).get("/").status() == 200);
  }

  @Test
  void oneAddressLeavesAnEighthOfTheConnectionsToOthers() {
    ClientListener listener = listen(new Limits().connections(16).build(), OK);
    for (int i = 0; i < 14; i++) {
      assertThat(client(listener).get("/").status()).isEqualTo(200);
    }

    assertProxyError(client(listener).get("/"), 503, "connection_limit_reached");
    assertThat(own(RawClient.narrow("127.0.0.2", listener.address())).get("/").status())
        .isEqualTo(200);
  }

  @Test
  void anIdleConnectionIsClosedWithoutAWord() {
    RawClient client = client(new Limits().idleTimeout(BRIEF).build());
    assertThat(client.readToEnd()).isEmpty();
  }

  @Test
  void aHeadThatTricklesInIsTimedFromItsFirstByte() {
    RawClient client = client(new Limits().headTimeout(BRIEF).build());
    client.send("GET / HTTP/1.1\r\nA: ");
    var trickle = Flux.interval(BRIEF.dividedBy(5)).subscribe(tick -> client.send("a"));
    own(trickle::dispose);
    assertProxyError(client.read(), 408, "http_request_error");
  }

  @Test
  void anUploadThatStallsIsRefused() {
    RawOrigin origin = targetEcho();
    RawClient client = client(new Limits().stallTimeout(BRIEF).build());
    client.send(RawClient.request("POST", origin.url("/"), "Content-Length: 10") + "half");
    assertProxyError(client.read(), 408, "http_request_error");
    assertThat(client.readToEnd()).isEmpty();
  }

  @Test
  void theClientsTimeoutsDoNotRunWhileItWaitsForAnAnswer() {
    ListenerLimits hasty = new Limits().headTimeout(BRIEF).stallTimeout(BRIEF).build();
    RawClient client =
        client(listen(hasty, request -> OK.handle(request).delayElement(BRIEF.multipliedBy(2))));
    client.send(RawClient.request("POST", "/", "Content-Length: 1") + "x");
    assertThat(client.read().status()).isEqualTo(200);
  }

  @Test
  void aClientThatStopsReadingHoldsBackTheBodyAndIsDropped() {
    byte[] chunk = new byte[64 * 1024];
    AtomicLong produced = new AtomicLong();
    CompletableFuture<Long> cancelledAt = new CompletableFuture<>();
    Flux<byte[]> gigabyte =
        Flux.range(0, 16 * 1024)
            .map(i -> chunk)
            .doOnNext(each -> produced.addAndGet(each.length))
            .doOnCancel(() -> cancelledAt.complete(produced.get()));
    Reply reply = ReplyTest.ok(new Body.Streamed(gigabyte, Body.UNKNOWN_LENGTH, () -> {}));
    RawClient client =
        client(listen(new Limits().stallTimeout(BRIEF).build(), request -> Mono.just(reply)));
    client.ask("GET", "/");
    assertThat(soon(cancelledAt)).as("what the kernel buffers").isLessThan(64L << 20);
    assertThat(client.read().complete()).isFalse();
  }

  @Test
  void pipelinedRequestsWaitWhileTheirAnswersGoUnread() {
    Reply megabyte = ReplyTest.ok(Body.of(new byte[1 << 20]));
    AtomicInteger handled = new AtomicInteger();
    RawClient client =
        client(
            listen(
                new Limits().stallTimeout(BRIEF).build(),
                request -> Mono.just(megabyte).doOnNext(reply -> handled.incrementAndGet())));
    String thousand = RawClient.request("GET", "/").repeat(1000);
    assertThatThrownBy(() -> IntStream.range(0, 10_000).forEach(i -> client.send(thousand)))
        .isInstanceOf(UncheckedIOException.class);
    assertThat(handled).hasValueBetween(1, 64);
  }
}
