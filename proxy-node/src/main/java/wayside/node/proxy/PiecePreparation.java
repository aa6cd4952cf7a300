package wayside.node.proxy;

import java.time.Duration;
import reactor.core.publisher.Mono;
import wayside.node.metrics.AnswerSource;
import wayside.node.piece.PieceReader;

/**
 * Finds a source for a response's first missing piece before its head is sent. If the document has
 * changed, or the origin is out of reach, the client then gets the new version or an error, and not
 * a transfer that breaks off. That matters, since wget and others resume without asking whether the
 * version is still the same.
 */
final class PiecePreparation {
  /** How long bytes that are here may be held back for the sake of those that are not. */
  private static final Duration MAX_DELAY = Duration.ofSeconds(1);

  private PiecePreparation() {}

  static Mono<Served> of(Served served, ProxyRequest request, long nowNanos) {
    if (served.readers().isEmpty()) {
      return Mono.just(served);
    }
    PieceReader reader = served.readers().get(0);
    // A player asks for a range to the end of the file, and mostly leaves long before that.
    Mono<AnswerSource> source =
        reader.prepare(request.head().fields().has("Range") && reader.readsToTheEnd());
    return (reader.hasFirstByte() ? source.take(MAX_DELAY) : source)
        .map(asked -> served.afterAsking(asked, nowNanos))
        .defaultIfEmpty(served)
        .doOnError(failure -> served.discard());
  }
}
