package wayside.node.proxy;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.function.Supplier;
import reactor.core.publisher.Flux;
import wayside.node.http.Body;
import wayside.node.http.ProxyError;
import wayside.node.http.Response;
import wayside.node.http.ResponseHead;
import wayside.node.rules.Resumption;
import wayside.node.uplink.Uplink;

/**
 * Finishes a body from the origin when its first source gives out: a peer that fails, a damaged
 * file, a shared download that has moved on. Without proof that the origin still has the same
 * version, the transfer fails where the client can see it.
 */
final class BodyResumer {
  private static final long TO_THE_END = Long.MAX_VALUE;

  private final Uplink uplink;

  /**
   * The bytes that a body was to deliver.
   *
   * @param wholeLength of the whole representation
   */
  record Span(ResponseHead head, long wholeLength, long offset) {}

  BodyResumer(Uplink uplink) {
    this.uplink = uplink;
  }

  boolean couldUseOtherGateway(Throwable failure, ProxyRequest request) {
    return uplink.couldUseOtherGateway(failure, request.caller());
  }

  /** The body, continued from the origin after any failure that {@code mayResume} accepts. */
  Body resumable(Body body, ProxyRequest request, Span span, Predicate<Throwable> mayResume) {
    if (body instanceof Body.Held || body instanceof Body.Shared) {
      return body;
    }
    AtomicLong delivered = new AtomicLong();
    Supplier<Flux<byte[]>> rest = () -> rest(request, span, delivered.get(), body.length());
    Flux<byte[]> chunks =
        body.chunks()
            .doOnNext(chunk -> delivered.addAndGet(chunk.length))
            .onErrorResume(mayResume, failure -> rest.get());
    if (body instanceof Body.Lent lent) {
      Flux<ByteBuf> buffers =
          lent.buffers()
              .doOnNext(buffer -> delivered.addAndGet(buffer.readableBytes()))
              .onErrorResume(mayResume, failure -> rest.get().map(Unpooled::wrappedBuffer));
      return new Body.Lent(buffers, chunks, body.length());
    }
    return new Body.Streamed(chunks, body.length(), body::discard);
  }

  private Flux<byte[]> rest(ProxyRequest request, Span span, long delivered, long wanted) {
    if (delivered == wanted) {
      return Flux.empty();
    }
    Resumption resumption = Resumption.of(span.head(), span.wholeLength()).orElse(null);
    if (resumption == null) {
      return Flux.error(cannotResume("it has no strong validator"));
    }
    long offset = span.offset() + delivered;
    long count = wanted < 0 ? TO_THE_END : wanted - delivered;
    return uplink
        .send(resumption.request(request.head(), offset), Body.empty(), request.caller().absent())
        .map(Uplink.Exchange::response)
        .doOnDiscard(Response.class, late -> late.body().discard())
        .flatMapMany(
            response -> {
              if (resumption.isContinuedBy(response.head(), offset)) {
                return slice(
                    response.body().chunks(),
                    0,
                    Math.min(count, Resumption.lengthOf(response.head())));
              }
              if (resumption.isRepeatedBy(response.head())) {
                return slice(response.body().chunks(), offset, count);
              }
              response.body().discard();
              return Flux.error(cannotResume("the origin no longer has that version"));
            });
  }

  private static Flux<byte[]> slice(Flux<byte[]> chunks, long skip, long count) {
    AtomicLong position = new AtomicLong(-skip);
    return chunks
        .map(
            chunk -> {
              long start = position.getAndAdd(chunk.length);
              int from = (int) Math.min(chunk.length, Math.max(0, -start));
              int to = start + chunk.length <= count ? chunk.length : (int) (count - start);
              return to - from == chunk.length ? chunk : Arrays.copyOfRange(chunk, from, to);
            })
        .takeUntil(chunk -> position.get() >= count)
        .filter(chunk -> chunk.length > 0)
        .concatWith(
            Flux.defer(
                () ->
                    position.get() >= (count == TO_THE_END ? 0 : count)
                        ? Flux.empty()
                        : Flux.error(cannotResume("the origin sent too little"))));
  }

  private static ProxyError cannotResume(String reason) {
    return new ProxyError(
        502, "http_response_incomplete", "the transfer broke off and cannot go on: " + reason);
  }
}
