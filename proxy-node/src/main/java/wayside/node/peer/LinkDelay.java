package wayside.node.peer;

import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Signal;
import wayside.node.http.Body;
import wayside.node.http.Response;
import wayside.node.http.Url;
import wayside.node.wire.Tunnel;

/** The real time that an experiment adds to each crossing of a link. */
public record LinkDelay(Duration oneWay, @Nullable Bandwidth bandwidth) {
  public static final LinkDelay NONE = new LinkDelay(Duration.ZERO, null);

  /** Small enough that transfers share a slow link, and that none of them looks stalled. */
  private static final int PART_BYTES = 16 * 1024;

  /** Says how long bytes take to cross the link to or from a peer. */
  @FunctionalInterface
  public interface Bandwidth {
    Duration book(int peerPort, boolean outward, long bytes);
  }

  /** Delays a request to a peer and its response, whose body then comes at the link's rate. */
  public Mono<Response> exchange(Url peer, Mono<Response> exchange) {
    Mono<Response> delayed = around(exchange, late -> late.body().discard());
    return bandwidth == null
        ? delayed
        : delayed.map(response -> new Response(response.head(), paced(peer, response.body())));
  }

  /** Lets bytes through at the link's rate. */
  Flux<byte[]> paced(Url peer, boolean outward, Flux<byte[]> chunks) {
    Bandwidth limit = bandwidth;
    return limit == null
        ? chunks
        : chunks.concatMapDelayError(
            chunk ->
                Flux.range(0, (chunk.length + PART_BYTES - 1) / PART_BYTES)
                    .map(
                        part ->
                            Arrays.copyOfRange(
                                chunk,
                                part * PART_BYTES,
                                Math.min(chunk.length, (part + 1) * PART_BYTES)))
                    .concatMap(
                        part ->
                            Mono.delay(limit.book(peer.port(), outward, part.length))
                                .thenReturn(part)),
            false,
            0);
  }

  private Body paced(Url peer, Body body) {
    return body instanceof Tunnel || body.length() == 0
        ? body
        : new Body.Streamed(paced(peer, false, body.chunks()), body.length(), body::discard);
  }

  /**
   * Delays a request, and then its outcome.
   *
   * @param disposer takes an answer whose reader left in the meantime
   */
  <T> Mono<T> around(Mono<T> exchange, Consumer<T> disposer) {
    if (oneWay.isZero()) {
      return exchange;
    }
    return Mono.fromFuture(
        () -> {
          CompletableFuture<@Nullable T> outcome = new CompletableFuture<>();
          exchange
              .delaySubscription(oneWay)
              .materialize()
              .delayElement(oneWay)
              .subscribe(signal -> pass(signal, outcome, disposer));
          return outcome;
        });
  }

  private static <T> void pass(
      Signal<T> signal, CompletableFuture<@Nullable T> outcome, Consumer<T> disposer) {
    Throwable failure = signal.getThrowable();
    T answer = signal.get();
    if (failure != null) {
      outcome.completeExceptionally(failure);
    } else if (!outcome.complete(answer) && answer != null) {
      disposer.accept(answer);
    }
  }
}
