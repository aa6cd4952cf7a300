package wayside.node.uplink;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import wayside.core.time.Uptime;
import wayside.node.http.Body;
import wayside.node.http.Response;
import wayside.node.http.ResponseHead;
import wayside.node.uplink.MeshRelay.RoutedResponse;
import wayside.node.uplink.Uplink.Exchange;
import wayside.node.wire.Tunnel;

/**
 * Gives requests of {@link LowPriority} only the uplink that no client is waiting for. While a
 * client's bytes flow, such a request is not sent, and its response is not read, which stops the
 * origin through TCP's flow control.
 */
final class UplinkPriorities {
  /** A transfer that is silent for longer, as a long poll is, does not need the uplink. */
  private static final long SILENCE_NANOS = Duration.ofSeconds(1).toNanos();

  /** The gap between two requests of a client that is filling its buffer. */
  private static final long GAP_NANOS = Duration.ofMillis(50).toNanos();

  /** Less than the 10 s after which a download counts as stalled, or an origin as out of reach. */
  private static final long MAX_PAUSE_NANOS = Duration.ofSeconds(8).toNanos();

  private static final Duration POLL = Duration.ofMillis(20);

  /** Not a ProxyError, so that a client who joined the fetch goes on by itself. */
  static final class Dropped extends IOException {
    Dropped(String reason) {
      super("a fetch ahead was dropped, since " + reason);
    }
  }

  private final Uptime clock;
  private final AtomicInteger clientTransfers = new AtomicInteger();
  private volatile long lastActiveNanos;
  private volatile boolean enabled;

  /** The clock must keep real time, because the waits do. */
  UplinkPriorities(Uptime clock) {
    this.clock = clock;
    this.lastActiveNanos = clock.nanos() - SILENCE_NANOS;
  }

  void enable() {
    enabled = true;
  }

  boolean isBusy() {
    return clock.nanos() - lastActiveNanos
        < (clientTransfers.get() > 0 ? SILENCE_NANOS : GAP_NANOS);
  }

  Mono<RoutedResponse> forClient(Mono<RoutedResponse> exchange) {
    if (!enabled) {
      return exchange;
    }
    return Mono.defer(
        () -> {
          Runnable end = beginClientTransfer();
          return exchange
              .map(routed -> withBody(routed, watched(routed.response().body())))
              .doFinally(signal -> end.run());
        });
  }

  /** Only a document, or word that it is unchanged, gets through: an error must not be stored. */
  Mono<Exchange> whenIdle(LowPriority fetch, Supplier<Mono<Exchange>> send) {
    return turnOf(fetch)
        .then(Mono.defer(send))
        .flatMap(
            exchange -> {
              ResponseHead head = exchange.response().head();
              int status = head.status();
              Body body = exchange.response().body();
              boolean fits = fetch.hasRoomFor(body.length());
              if (fits && (status == 200 || status == 206 || status == 304)) {
                Response paced = new Response(head, yielding(fetch, body));
                return Mono.just(new Exchange(paced, exchange.timing(), exchange.path()));
              }
              body.discard();
              return Mono.error(new Dropped(fits ? "the status was " + status : "it is too large"));
            });
  }

  private Body watched(Body body) {
    if (body instanceof Tunnel tunnel) {
      return tunnel.readThrough(this::watched);
    }
    if (body instanceof Body.Held) {
      return body;
    }
    Flux<byte[]> chunks =
        Flux.defer(
            () -> {
              Runnable end = beginClientTransfer();
              return body.chunks().doOnNext(chunk -> noteActivity()).doFinally(signal -> end.run());
            });
    return new Body.Streamed(chunks, body.length(), body::discard);
  }

  private Body yielding(LowPriority fetch, Body body) {
    if (body instanceof Body.Held) {
      fetch.received(body.length());
      return body;
    }
    Flux<byte[]> chunks =
        body.chunks().concatMapDelayError(chunk -> inTurn(fetch, chunk), false, 0);
    return new Body.Streamed(chunks, body.length(), body::discard);
  }

  private Mono<byte[]> inTurn(LowPriority fetch, byte[] chunk) {
    fetch.received(chunk.length);
    return fetch.hasRoomFor(0)
        ? turnOf(fetch).thenReturn(chunk)
        : Mono.error(new Dropped("it is too large"));
  }

  private Mono<Boolean> turnOf(LowPriority fetch) {
    long sinceNanos = clock.nanos();
    return Mono.defer(() -> mayGoOn(fetch, sinceNanos))
        .repeatWhenEmpty(attempts -> attempts.concatMap(attempt -> Mono.delay(POLL)));
  }

  /** Empty for "not yet". */
  private Mono<Boolean> mayGoOn(LowPriority fetch, long sinceNanos) {
    if (fetch.isPromoted()) {
      // It is a client's transfer now, for which the others must wait.
      noteActivity();
      return Mono.just(true);
    }
    if (fetch.isCancelled()) {
      return Mono.error(new Dropped("it was cancelled"));
    }
    if (!isBusy()) {
      return Mono.just(true);
    }
    return clock.nanos() - sinceNanos < MAX_PAUSE_NANOS
        ? Mono.empty()
        : Mono.error(new Dropped("clients kept the uplink busy"));
  }

  private Runnable beginClientTransfer() {
    noteActivity();
    clientTransfers.incrementAndGet();
    return clientTransfers::decrementAndGet;
  }

  private void noteActivity() {
    lastActiveNanos = clock.nanos();
  }

  private static RoutedResponse withBody(RoutedResponse routed, Body body) {
    return new RoutedResponse(new Response(routed.response().head(), body), routed.path());
  }
}
